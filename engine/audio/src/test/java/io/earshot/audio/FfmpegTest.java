package io.earshot.audio;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FfmpegTest {
  @Test
  void theAdviceFitsWhatIsMissing() {
    assertThat(Ffmpeg.advice("libm.so.6: version `GLIBC_2.34' not found"))
        .contains("glibc 2.34")
        .doesNotContain("udev");
    assertThat(Ffmpeg.advice("libudev.so.1: cannot open shared object file")).contains("libudev1");
  }
}
