package io.earshot.cli.train;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.options.ServerFinder;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.UserError;
import io.earshot.search.scoring.Calibration;
import io.earshot.server.ServerSettings;
import io.earshot.speech.Preset;
import io.earshot.training.calibration.MarkFitter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Trains from the marks of the API key's team. */
final class MarkTraining {
  private MarkTraining() {}

  static Calibration fit(Calibration old, ServerFinder server, Terminal terminal)
      throws IOException {
    List<MarkFitter.Marked> marks = new ArrayList<>();
    server.run(
        terminal,
        folder -> ServerSettings.temporary(folder, Preset.DEFAULT, null),
        client -> {
          for (JsonNode mark : client.call("GET", "/v1/marks?teams=own", null).path("marks")) {
            Map<String, Float> parts = new HashMap<>();
            mark.path("parts")
                .properties()
                .forEach(part -> parts.put(part.getKey(), part.getValue().floatValue()));
            // A sentence whose words differ is not scored by the calibration, and has no parts.
            if (!parts.isEmpty()) {
              marks.add(new MarkFitter.Marked(parts, mark.path("right").asBoolean()));
            }
          }
          return ExitCodes.SUCCESS;
        });
    var fitter = new MarkFitter(old, marks);
    MarkFitter.Check check = fitter.check();
    terminal.println(
        String.format(
            Locale.ROOT,
            "%d marks; cross-entropy on those held out: %.3f before, %.3f after",
            marks.size(),
            check.before(),
            check.after()));
    return fitter.fit();
  }

  /**
   * Has the server cut a template from each mark that lacks one, and prints the terms that have
   * any.
   */
  static void cutTemplates(ServerFinder server, Terminal terminal) throws IOException {
    server.run(
        terminal,
        folder -> ServerSettings.temporary(folder, Preset.DEFAULT, null),
        client -> {
          JsonNode terms = client.call("POST", "/v1/templates", null).path("terms");
          if (terms.isEmpty()) {
            throw new UserError(
                "no marked hit has its audio in the archive; mark a right hit or more of a term, or name a folder of speech");
          }
          for (JsonNode term : terms) {
            terminal.println(
                Terminal.printable(
                    "%s: %s right, %s wrong%s"
                        .formatted(
                            term.path("term").asText(),
                            term.path("right").asInt(),
                            term.path("wrong").asInt(),
                            term.path("right").asInt() == 0
                                ? "; mark a right hit too, or it finds nothing new"
                                : "")));
          }
          return ExitCodes.SUCCESS;
        });
  }
}
