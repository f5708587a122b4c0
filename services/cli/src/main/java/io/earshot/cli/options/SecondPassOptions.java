package io.earshot.cli.options;

import io.earshot.client.UserError;
import io.earshot.server.SecondPassSettings;
import picocli.CommandLine.Option;

/** The options for verifying and refining with Whisper. */
public final class SecondPassOptions {
  private static final int MEGABYTE = 1_000_000;
  private static final int MAX_MEGABYTES = 100_000;

  @Option(
      names = "--verify-cache",
      paramLabel = "MB",
      description = "Memory for caching verified audio; an hour takes about 500. Default: 128")
  private int megabytes = (int) (SecondPassSettings.DEFAULT.cacheBytes() / MEGABYTE);

  @Option(
      names = "--refine",
      paramLabel = "SHARE",
      description =
          "The share of a core, up to 1, for decoding again with the careful preset. Default: 0")
  private double share = SecondPassSettings.DEFAULT.refineShare();

  @Option(
      names = "--refine-below",
      paramLabel = "P",
      description =
          "Refine segments whose mean confidence is at most this; 1 is all. Default: 0.85")
  private double below = SecondPassSettings.DEFAULT.refineBelow();

  public SecondPassSettings settings() {
    UserError.requireWithin("--verify-cache", megabytes, 0, MAX_MEGABYTES);
    if (!(share >= 0 && share <= 1 && below >= 0 && below <= 1)) {
      throw new UserError("--refine and --refine-below must be from 0 to 1");
    }
    return new SecondPassSettings((long) megabytes * MEGABYTE, share, below);
  }
}
