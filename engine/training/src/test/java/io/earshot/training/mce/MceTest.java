package io.earshot.training.mce;

import static io.earshot.training.mce.SmallModel.MODEL;
import static io.earshot.training.mce.SmallModel.STORY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.earshot.speech.Frames;
import io.earshot.speech.Preset;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.ModelChange;
import io.earshot.speech.gaussian.graph.Graph;
import io.earshot.training.alignment.CachedScorer;
import io.earshot.training.alignment.ForcedAligner;
import io.earshot.training.alignment.GraphPath;
import io.earshot.training.alignment.UtteranceUsage;
import io.earshot.training.corpus.Segmenter.UtteranceFrames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class MceTest {
  private static MceParameters parameters;
  private static List<float[]> scores;
  private static List<Competitor> competitors;

  @BeforeAll
  static void gather() throws IOException {
    var topology = MODEL.acousticModel().topology();
    // Wider than the usual prior, which a minute of speech can hardly move.
    var prior = new MceParameters.Spreads(0.5, 2, 4, 6, 3);
    parameters = new MceParameters(topology, MODEL.graph().entries(), prior);
    var kept = new CachedScorer(MODEL.acousticModel().newScorer(4), topology.tiedStates());
    kept.start(STORY.frames());
    scores = kept.all();
    competitors = gatherer().gather(List.of(STORY), 1).competitors();
  }

  @Test
  void theAlignmentSaysTheWordsAndItsScoreIsThatOfItsFramesAndWeights() throws IOException {
    Graph graph = MODEL.graph();
    var topology = MODEL.acousticModel().topology();
    GraphPath path = align(MODEL, STORY.words());
    List<String> words = new ArrayList<>();
    double expected = 0;
    for (GraphPath.Passed passed : path.entries()) {
      Graph.Entry entry = graph.entries().get(passed.entry());
      if (entry.word() >= 0) {
        words.add(entry.text());
        expected += 25 + 2 * MODEL.languageModel().logProbability(-1, -1, entry.word());
      } else {
        expected += entry.text().equals("SIL") ? -30 : -100;
      }
    }
    for (int frame = 0; frame < scores.size(); frame++) {
      int state = topology.phoneStateOf(path.states()[frame]);
      expected += scores.get(frame)[path.states()[frame]];
      expected += path.entered()[frame] ? topology.leaveWeight(state) : topology.stayWeight(state);
    }
    assertThat(words).isEqualTo(STORY.words());
    assertThat(path.entries().stream().mapToDouble(GraphPath.Passed::score).sum())
        .isCloseTo(expected, within(0.05));
  }

  @Test
  void theGradientIsTheSlopeOfTheLoss() {
    var loss = new Loss(parameters, competitors, Loss.GAMMA, 0.5);
    double[] values = randomValues(0.5);
    double[] gradient = loss.at(values).gradient();
    double[] fromData = loss.at(new double[values.length]).gradient();
    int checked = 0;
    for (int p = 0; p < values.length; p++) {
      if (fromData[p] != 0 && (p % 20 == 0 || p > values.length - 120)) {
        double[] moved = values.clone();
        moved[p] += 1e-4;
        double above = loss.at(moved).value();
        moved[p] -= 2e-4;
        assertThat(gradient[p]).isCloseTo((above - loss.at(moved).value()) / 2e-4, within(1e-5));
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(50);
  }

  @Test
  void theCountsTellHowALeadChangesWhenTheGraphIsCompiledAgain() throws IOException {
    List<String> misheard = new ArrayList<>(STORY.words());
    misheard.set(misheard.indexOf("silver"), "winter");
    misheard.add(misheard.indexOf("winter"), "a");
    double[] none = new double[parameters.count()];
    double[] values = randomValues(0.002);
    Competitor before = contestOf(misheard, none);
    Competitor after = contestOf(misheard, values);

    double change = before.margin(parameters.transitions(values)) - before.margin();
    assertThat(Math.abs(change)).isGreaterThan(0.02);
    assertThat(after.margin(parameters.transitions(values)) - before.margin())
        .isCloseTo(change, within(0.002));
  }

  @Test
  void descendingTheLossMakesFewerErrors() throws IOException {
    var loss = new Loss(parameters, competitors, Loss.GAMMA, Loss.THETA);
    int surplusBefore = heard(MODEL).size() - STORY.words().size();
    GaussianModel trained = modelWith(loss.descendFrom(new double[parameters.count()]));

    assertThat(surplusBefore).isGreaterThan(5);
    assertThat(Math.abs(heard(trained).size() - STORY.words().size()))
        .isLessThan(surplusBefore / 2);
  }

  @Test
  void countsWhatItCannotUse() throws IOException {
    List<UtteranceFrames> utterances =
        List.of(
            new UtteranceFrames(List.of("the", "zebra"), STORY.frames(), STORY.places()),
            new UtteranceFrames(
                STORY.words(), new Frames(13, new float[13 * 6001]), STORY.places()),
            new UtteranceFrames(STORY.words(), new Frames(13, new float[13 * 20]), STORY.places()),
            new UtteranceFrames(STORY.words(), new Frames(13, new float[0]), STORY.places()));

    assertThat(gatherer().gather(utterances, 1).usage()).isEqualTo(new UtteranceUsage(0, 1, 1, 2));
  }

  private static CompetitorFinder gatherer() throws IOException {
    return new CompetitorFinder(
        MODEL, MODEL.effort(Preset.DEFAULT), parameters, new double[parameters.count()]);
  }

  private static double[] randomValues(double size) {
    Random random = new Random(3);
    double[] values = new double[parameters.count()];
    for (int p = 0; p < values.length; p++) {
      values[p] = size * parameters.spread(p) * random.nextGaussian();
    }
    return values;
  }

  private static GaussianModel modelWith(double[] values) throws IOException {
    return new ModelChange(MODEL).delta(parameters.delta(MODEL.delta(), values)).apply();
  }

  private static GraphPath align(GaussianModel model, List<String> words) throws IOException {
    var aligner = new ForcedAligner(model.graph(), model.topology(), model.languageModel());
    return aligner.align(aligner.idsOf(words).orElseThrow(), scores).orElseThrow();
  }

  private static Competitor contestOf(List<String> rival, double[] values) throws IOException {
    GaussianModel model = modelWith(values);
    var comparison =
        new Comparison(
            model.graph(), model.languageModel(), 3, parameters, parameters.transitions(values));
    return comparison.competitors(align(model, STORY.words()), List.of(align(model, rival))).get(0);
  }

  private static List<Word> heard(GaussianModel model) {
    var whole = new Segment(0, 0, Long.MAX_VALUE, STORY.frames());
    return model.newRecogniser(Preset.DEFAULT).recognise(whole).words();
  }
}
