package io.earshot.audio;

import io.earshot.audio.ffmpeg.GlibcVersions;
import java.io.IOException;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;

/** Loads FFmpeg's libraries once, with their logging off. */
public final class Ffmpeg {
  private static boolean loaded;

  private Ffmpeg() {}

  public static synchronized void load() throws IOException {
    if (loaded) {
      return;
    }
    // JavaCPP otherwise refuses to allocate once the whole process outgrows the Java heap's limit.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxPhysicalBytes", "0");
    try {
      GlibcVersions.lower();
      avformat.avformat_version();
      avutil.av_log_set_level(avutil.AV_LOG_QUIET);
    } catch (LinkageError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      String reason = String.valueOf(cause.getMessage());
      throw new IOException(
          "FFmpeg's libraries did not load (" + reason + "); " + advice(reason), e);
    }
    loaded = true;
  }

  static String advice(String reason) {
    if (reason.contains("libudev")) {
      return "install libudev1, or systemd-libs";
    }
    return reason.matches("(?s).*(GLIBC|CXXABI).*")
        ? "they need glibc 2.34 and the libstdc++ of GCC 11, so use a newer Linux or Earshot's container"
        : "use a build of Earshot made for this platform";
  }
}
