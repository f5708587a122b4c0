package io.earshot.cli;

import io.earshot.audio.ChannelMode;
import picocli.CommandLine.Option;

/** The treatment of recordings with several channels, wherever audio is read. */
final class ChannelOptions {
  @Option(
      names = "--channels",
      paramLabel = "MODE",
      description = "mix, split, or auto (default): mix stereo, split a call's sides.")
  private ChannelMode mode = ChannelMode.AUTO;

  ChannelMode mode() {
    return mode;
  }
}
