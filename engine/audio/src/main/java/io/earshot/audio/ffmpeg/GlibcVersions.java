package io.earshot.audio.ffmpeg;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.javacpp.Loader;

/**
 * Lets FFmpeg's libraries load on glibc 2.34, which RHEL 9 and Amazon Linux 2023 have. All that
 * they need of 2.35 is {@code hypot}, which every glibc also has under its oldest version. So the
 * copies that JavaCPP unpacks are made to ask for that one. The alternative is an FFmpeg that is
 * years old, for files that anyone may send. {@code .ci/check-natives} fails if they come to need
 * more.
 *
 * <p>The change is to the name and hash of one {@code Elf64_Vernaux} in {@code .gnu.version_r}; see
 * "Symbol Versioning" in the Linux Standard Base.
 */
public final class GlibcVersions {
  private static final String TOO_NEW = "GLIBC_2.35";
  private static final Set<String> OLDEST = Set.of("GLIBC_2.2.5", "GLIBC_2.17");
  private static final int SHT_GNU_VERNEED = 0x6FFFFFFE;

  private GlibcVersions() {}

  /**
   * Unpacks the libraries, changes those that need it, and returns them. Call it before they load.
   */
  public static List<Path> lower() throws IOException {
    List<Path> libraries = new ArrayList<>();
    String platform = Loader.getPlatform();
    if (platform.startsWith("linux")) {
      for (String link :
          Loader.loadProperties(avformat.class, Loader.loadProperties(), true)
              .get("platform.link")) {
        File copy =
            Loader.cacheResource(
                avformat.class,
                "/org/bytedeco/ffmpeg/" + platform + "/lib" + link.replace("@", ".so"));
        if (copy != null) {
          lower(copy.toPath());
          libraries.add(copy.toPath());
        }
      }
    }
    return libraries;
  }

  private static void lower(Path library) throws IOException {
    try (FileChannel file = FileChannel.open(library)) {
      ByteBuffer elf =
          file.map(FileChannel.MapMode.READ_ONLY, 0, file.size()).order(ByteOrder.LITTLE_ENDIAN);
      Map<String, Integer> needs = needsOfLibm(elf);
      Integer tooNew = needs.get(TOO_NEW);
      needs.keySet().retainAll(OLDEST);
      if (tooNew != null && !needs.isEmpty()) {
        int oldest = needs.values().iterator().next();
        // A process may have the file mapped, so it is replaced and not written to.
        Path draft = Files.createTempFile(library.getParent(), "lib", ".new");
        FileTime unpacked = Files.getLastModifiedTime(library);
        try (FileChannel copy =
            FileChannel.open(
                Files.copy(library, draft, StandardCopyOption.REPLACE_EXISTING),
                StandardOpenOption.WRITE)) {
          copy.write(elf.slice(oldest, Integer.BYTES), tooNew);
          copy.write(elf.slice(oldest + 8, Integer.BYTES), tooNew + 8L);
          // JavaCPP unpacks a file again if its time or size differs.
          Files.setLastModifiedTime(draft, unpacked);
          Files.move(draft, library, StandardCopyOption.ATOMIC_MOVE);
        } finally {
          Files.deleteIfExists(draft);
        }
      }
    }
  }

  /** The position of each {@code Elf64_Vernaux} for the maths library, by its version's name. */
  static Map<String, Integer> needsOfLibm(ByteBuffer elf) {
    Map<String, Integer> needs = new HashMap<>();
    int sections = (int) elf.getLong(0x28);
    int sectionBytes = elf.getShort(0x3A);
    for (int i = 0; i < elf.getShort(0x3C); i++) {
      int section = sections + i * sectionBytes;
      if (elf.getInt(section + 4) == SHT_GNU_VERNEED) {
        int names = (int) elf.getLong(sections + elf.getInt(section + 0x28) * sectionBytes + 0x18);
        int library = (int) elf.getLong(section + 0x18);
        for (int left = elf.getInt(section + 0x2C); left > 0; left--) {
          int need = library + elf.getInt(library + 8);
          boolean isLibm = text(elf, names + elf.getInt(library + 4)).equals("libm.so.6");
          for (int n = 0; isLibm && n < elf.getShort(library + 2); n++) {
            needs.put(text(elf, names + elf.getInt(need + 8)), need);
            need += elf.getInt(need + 12);
          }
          library += elf.getInt(library + 12);
        }
      }
    }
    return needs;
  }

  private static String text(ByteBuffer elf, int start) {
    var text = new StringBuilder();
    for (int at = start; elf.get(at) != 0; at++) {
      text.append((char) elf.get(at));
    }
    return text.toString();
  }
}
