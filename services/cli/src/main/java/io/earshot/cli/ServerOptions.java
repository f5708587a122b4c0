package io.earshot.cli;

import io.earshot.pipeline.stream.Models;
import io.earshot.query.ServerSettings;
import io.earshot.speech.Preset;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** The server of a client command, with the recogniser that it gets if the command starts it. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ServerOptions {
  @Mixin private ServerFinder finder;
  @Mixin private RecogniserOptions recogniser;
  @Mixin private LexiconOptions lexicon;

  int run(Terminal terminal, ServerFinder.Task task) throws IOException {
    return finder.run(
        terminal,
        folder ->
            ServerSettings.temporary(folder, recogniser.preset(), recogniser.modelFolder())
                .withLexicon(lexicon.read(recogniser)),
        client -> {
          if (!client.isTemporary()) {
            warnOfWhatIsIgnored(client.urlOf(""), terminal);
          }
          return task.run(client);
        });
  }

  /** What an upload or a feed is to ask for. Only the neural recogniser's scores hold anywhere. */
  @Nullable String ownPreset() {
    return recogniser.preset() == Preset.CAREFUL ? Models.nameOf(Preset.CAREFUL) : null;
  }

  private void warnOfWhatIsIgnored(String server, Terminal terminal) {
    if ((finder.isTyped("--preset") && ownPreset() == null) || finder.isTyped("--model")) {
      terminal.warn("--preset and --model are ignored: the server at " + server + " has its own");
    }
    if (finder.isTyped("--lexicon")) {
      terminal.warn("--lexicon is ignored: give it to the 'earshot serve' at " + server);
    }
  }
}
