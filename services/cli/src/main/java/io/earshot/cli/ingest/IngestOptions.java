package io.earshot.cli.ingest;

import io.earshot.audio.ChannelMode;
import io.earshot.catalog.RecordingFacts;
import io.earshot.cli.input.ChannelOptions;
import io.earshot.cli.input.UploadFile;
import io.earshot.cli.options.LanguageOption;
import io.earshot.cli.options.RedactOption;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.ServerClient;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the commands that index paths. */
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class IngestOptions {
  @Option(names = "--undelete", description = "Index files again whose recordings were deleted.")
  private boolean undelete;

  @Mixin private ChannelOptions channels;
  @Mixin private LanguageOption language;
  @Mixin private RedactOption redact;

  /** The tag that is named, if any. */
  public @Nullable String language() {
    return language.tag();
  }

  /** Fetches the model that the uploads need, if any of them is audio. */
  public void fetchModel(
      ServerOptions server, ServerClient client, List<UploadFile> uploads, Terminal terminal)
      throws IOException {
    if (!uploads.stream().allMatch(UploadFile::isTranscript)) {
      server.fetchModel(client, language(), terminal);
    }
  }

  public IngestChoices choices(
      ServerOptions server, @Nullable String id, Map<UploadFile, RecordingFacts> facts)
      throws IOException {
    ChannelMode mode = channels.namedMode();
    return new IngestChoices(
        mode == ChannelMode.AUTO && !server.isTyped("--channels") ? null : mode,
        server.ownPreset(),
        server.ownModel(),
        language(),
        id,
        facts,
        undelete,
        redact.level(),
        Stream.of("--preset", "--model", "--language", "--channels")
            .filter(server::isTyped)
            .toList());
  }
}
