package io.earshot.audio.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.audio.Ffmpeg;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class GlibcVersionsTest {
  @BeforeAll
  static void onLinux() {
    if (!System.getProperty("os.name").equals("Linux")) {
      System.out.println("SKIPPED: a test of Linux's libraries");
      Assumptions.abort();
    }
  }

  @Test
  void theLibrariesThatAreLoadedAskForNothingOfGlibc235() throws IOException {
    List<Path> libraries = GlibcVersions.lower();
    Ffmpeg.load();

    assertThat(libraries).hasSize(4);
    for (Path library : libraries) {
      assertThat(Files.readString(Path.of("/proc/self/maps")))
          .contains(library.toRealPath().toString());
      ByteBuffer elf = ByteBuffer.wrap(Files.readAllBytes(library)).order(ByteOrder.LITTLE_ENDIAN);
      assertThat(GlibcVersions.needsOfLibm(elf)).isNotEmpty().doesNotContainKey("GLIBC_2.35");
    }
  }
}
