package io.earshot.research.recipe;

import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.frontend.CepstralSettings.Analysis;
import io.earshot.training.acoustic.TrainingPlan;
import io.earshot.training.corpus.Recording;
import io.earshot.training.mce.MceTrainer;
import java.io.IOException;
import java.util.List;

/**
 * The system of the MCE paper, before and after MCE, beside plainer and better ones. Its published
 * figures are for broadcast news with a unigram model, at 30 times real time.
 *
 * @param starting the starting model, with the language model that the others get
 * @param training the speech for MCE, which makes {@code iterations} passes over it
 * @param heldOut the speech that tells whether to keep its weights
 */
public record AcousticRecipe(
    RecipeWorkspace workspace,
    GaussianModel starting,
    List<Recording> training,
    List<Recording> heldOut,
    int iterations) {
  private static final int MORE_STATES = 2500;

  private interface Maker {
    GaussianModel make(String name) throws IOException;
  }

  private record Row(String name, String what, String paper, Maker maker) {}

  /** Runs it, and returns its table. */
  public String run() throws IOException {
    TrainingPlan paper = Plans.withLda(Analysis.PLP, TrainingPlan.Context.QUINPHONE);
    List<Row> rows =
        List.of(
            new Row(
                "triphones",
                "MFCC, LDA, triphones",
                "",
                name ->
                    workspace
                        .train(name, Plans.withLda(Analysis.MFCC, TrainingPlan.Context.TRIPHONE))
                        .model()),
            new Row(
                "quinphones",
                "PLP, LDA, quinphones",
                "47.5",
                name -> workspace.train(name, paper).model()),
            new Row(
                "mce",
                "The same after MCE",
                "45.0",
                name -> workspace.keep(name, mce(workspace.train("quinphones", paper).model()))),
            new Row(
                "usual",
                "What `train acoustic` does unless told",
                "",
                name ->
                    workspace
                        .train(
                            name,
                            Plans.adapted(TrainingPlan.Context.TRIPHONE, TrainingPlan.USUAL_STATES))
                        .model()),
            new Row(
                "larger",
                "The same with 2,500 quinphone states, after MCE",
                "",
                name ->
                    workspace.keep(
                        name,
                        mce(
                            workspace
                                .trainer()
                                .train(Plans.adapted(TrainingPlan.Context.QUINPHONE, MORE_STATES))
                                .model()))),
            new Row("starting", "The starting model", "", name -> starting));
    var table =
        new MarkdownTable("System", "What", "Word errors, %", "The paper's", "Times real time");
    for (Row row : workspace.chosen(rows, Row::name)) {
      ModelTester.Score score =
          workspace.score(row.maker.make(row.name), ModelTester.Condition.CLEAN);
      table.row(
          row.name, row.what, score.errors().estimate(), row.paper, Math.round(score.speed()));
    }
    return table.toString();
  }

  private GaussianModel mce(GaussianModel model) throws IOException {
    return model.withDelta(
        new MceTrainer(
                model,
                Preset.DEFAULT,
                MceTrainer.Scope.STATES,
                training,
                heldOut,
                workspace.folder(),
                workspace.reporter())
            .lead(iterations, 1));
  }
}
