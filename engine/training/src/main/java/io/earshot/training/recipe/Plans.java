package io.earshot.training.recipe;

import io.earshot.speech.frontend.CepstralSettings.Analysis;
import io.earshot.training.acoustic.Plan;
import io.earshot.training.encoders.EncoderKind;
import java.util.Optional;

/** The recipes' plans. Those of the papers have a flat start, and no fitting to voices. */
final class Plans {
  private static final long SEED = 1;

  private Plans() {}

  /** With the starting model's alignments and guide, and fitted to each voice. */
  static Plan adapted(Plan.Context context, int states) {
    return new Plan(
        Analysis.MFCC,
        false,
        true,
        Plan.View.LDA,
        context,
        states,
        Plan.USUAL_GAUSSIANS,
        0,
        Plan.Gendered.NONE,
        Optional.empty(),
        Plan.USUAL_CODES,
        SEED);
  }

  static Plan withLda(Analysis cepstra, Plan.Context context) {
    return of(cepstra, Plan.View.LDA, context, 0, Plan.Gendered.NONE, Optional.empty());
  }

  static Plan withFeatures(Plan.View view, int distinctive, Plan.Gendered genders) {
    return of(Analysis.MFCC, view, Plan.Context.TRIPHONE, distinctive, genders, Optional.empty());
  }

  static Plan withEncoder(EncoderKind kind, Plan.View view, Plan.Context context) {
    return of(Analysis.MFCC, view, context, 0, Plan.Gendered.NONE, Optional.of(kind));
  }

  private static Plan of(
      Analysis cepstra,
      Plan.View view,
      Plan.Context context,
      int distinctive,
      Plan.Gendered genders,
      Optional<EncoderKind> encoder) {
    return new Plan(
        cepstra,
        true,
        false,
        view,
        context,
        Plan.USUAL_STATES,
        Plan.USUAL_GAUSSIANS,
        distinctive,
        genders,
        encoder,
        Plan.USUAL_CODES,
        SEED);
  }
}
