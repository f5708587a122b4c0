package io.earshot.training.recipe;

import io.earshot.training.acoustic.AcousticTrainer;
import io.earshot.training.acoustic.Plan;
import io.earshot.training.encoders.EncoderKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Tables 2 to 6 of the paper on MMI encoders, whose speech was the Resource Management task's. */
public record EncoderRecipe(Bench bench, Plan.View view) {
  private record Row(
      EncoderKind kind,
      Plan.Context context,
      String papersBits,
      String papersErrors,
      String papersSpeed) {
    String name() {
      return kind.name().toLowerCase(Locale.ROOT)
          + (context == Plan.Context.TRIPHONE ? "-triphones" : "");
    }
  }

  private static final List<Row> ROWS =
      List.of(
          new Row(EncoderKind.MD, Plan.Context.MONOPHONE, "3.16", "22.7", ""),
          new Row(EncoderKind.MMI, Plan.Context.MONOPHONE, "3.42", "19.2", ""),
          new Row(EncoderKind.MMI_SF, Plan.Context.MONOPHONE, "3.85", "19.8", ""),
          new Row(EncoderKind.MMI_SS, Plan.Context.MONOPHONE, "3.52", "15.2", "1.6"),
          new Row(EncoderKind.MD3, Plan.Context.MONOPHONE, "2.09, 1.51, 1.68", "20.0", ""),
          new Row(EncoderKind.MMI3, Plan.Context.MONOPHONE, "2.23, 1.77, 1.79", "20.5", ""),
          new Row(EncoderKind.MD3, Plan.Context.TRIPHONE, "", "7.0", ""),
          new Row(EncoderKind.MMI_SS, Plan.Context.TRIPHONE, "", "7.1", ""));

  /** Runs it, and returns its table. */
  public String run() throws IOException {
    var table =
        new Table(
            "System",
            "Bits",
            "The paper's",
            "Word errors, %",
            "The paper's",
            "Fewer than the first row, %",
            "Frames in a step",
            "Times real time",
            "Speed against the first row",
            "The paper's");
    List<Examiner.Score> scores = new ArrayList<>();
    for (Row row : bench.chosen(ROWS, Row::name)) {
      Plan.View seen = row.kind.hasThreeStreams() ? Plan.View.DIFFERENCES : view;
      AcousticTrainer.Result trained =
          bench.train(row.name(), Plans.withEncoder(row.kind, seen, row.context));
      Examiner.Score score = bench.score(trained.model(), Examiner.Condition.CLEAN);
      scores.add(score);
      table.row(
          row.name(),
          trained.bits().values().stream()
              .map(bits -> Table.number(bits, 2))
              .collect(Collectors.joining(", ")),
          row.papersBits,
          score.errors().estimate(),
          row.papersErrors,
          scores.size() == 1 ? "" : score.errors().savingOn(scores.get(0).errors()),
          Table.number(trained.framesPerStep(), 2),
          Math.round(score.speed()),
          Table.number(score.speed() / scores.get(0).speed(), 2),
          row.papersSpeed);
    }
    return table.toString();
  }
}
