package io.earshot.server.models;

import io.earshot.language.Language;
import io.earshot.models.Models;
import io.earshot.models.RecogniserRequest;
import io.earshot.server.http.Problem;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Checks the preset, the model and the language that an upload or a feed asks for.
 *
 * @param decodesHere whether this process decodes, and so can tell what is installed
 */
public record RecogniserRequests(Models models, boolean decodesHere) {
  /** The request, with a model's id in place of its name. Throws a 400 if no model suits it. */
  public RecogniserRequest check(
      @Nullable String preset, @Nullable String model, @Nullable String language) {
    RecogniserRequest asked =
        Problem.checked(
            () ->
                new RecogniserRequest(
                    preset == null ? null : Preset.named(preset),
                    model,
                    language == null ? null : Language.checkTag(language)));
    SpeechModel selected = Problem.checked(() -> asked.select(models));
    if (decodesHere && !asked.equals(RecogniserRequest.NONE)) {
      try {
        selected.check();
      } catch (IOException e) {
        throw new Problem(400, e.getMessage());
      }
    }
    return new RecogniserRequest(
        asked.preset(), model == null ? null : selected.id(), asked.language());
  }
}
