package io.earshot.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.query.ServerSettings;
import io.earshot.search.match.Calibration;
import io.earshot.speech.Preset;
import io.earshot.training.calibration.MarkFitter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Fits a calibration to the marks that a server holds. */
final class MarkTraining {
  private MarkTraining() {}

  static Calibration fit(Calibration old, ServerFinder server, Terminal terminal)
      throws IOException {
    List<MarkFitter.Marked> marks = new ArrayList<>();
    server.run(
        terminal,
        folder -> ServerSettings.temporary(folder, Preset.DEFAULT, null),
        client -> {
          for (JsonNode mark : client.call("GET", "/v1/marks", null).path("marks")) {
            Map<String, Float> parts = new HashMap<>();
            mark.path("parts")
                .properties()
                .forEach(part -> parts.put(part.getKey(), part.getValue().floatValue()));
            marks.add(new MarkFitter.Marked(parts, mark.path("right").asBoolean()));
          }
          return Earshot.SUCCESS;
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
}
