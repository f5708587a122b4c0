package io.earshot.cli.model;

import io.earshot.cli.options.ModelFetcher;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.client.UserError;
import io.earshot.speech.whisper.PublishedWhisper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Installs sizes of Whisper. */
@Command(name = "pull", description = "Fetches Whisper ahead of its first use.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PullCommand implements Callable<Integer> {
  @ParentCommand private ModelCommand parent;

  @Parameters(
      paramLabel = "NAME",
      description =
          "whisper-tiny, whisper-base or whisper-small. Default: all three; with --from-folder, tiny.")
  private List<String> names = List.of();

  @Option(
      names = "--from-folder",
      paramLabel = "DIR",
      description = "Take the published files from there, not from the network.")
  private @Nullable Path local;

  @Override
  public Integer call() throws IOException {
    var fetcher = new ModelFetcher(parent.terminal());
    for (PublishedWhisper size : sizes()) {
      if (local == null) {
        fetcher.fetch(size);
      } else {
        fetcher.install(size, local);
      }
      parent.terminal().note(size.id() + " is installed in " + size.folder());
    }
    return ExitCodes.SUCCESS;
  }

  private List<PublishedWhisper> sizes() {
    if (names.isEmpty()) {
      return local == null ? List.of(PublishedWhisper.values()) : List.of(PublishedWhisper.TINY);
    }
    return names.stream().flatMap(name -> sizesOf(name).stream()).toList();
  }

  private static List<PublishedWhisper> sizesOf(String name) {
    List<PublishedWhisper> sizes =
        PublishedWhisper.named(name).map(List::of).orElseGet(() -> PublishedWhisper.partsOf(name));
    if (sizes.isEmpty()) {
      throw new UserError(
          "there is no model called "
              + name
              + " to pull; name whisper-tiny, whisper-base or whisper-small");
    }
    return sizes;
  }
}
