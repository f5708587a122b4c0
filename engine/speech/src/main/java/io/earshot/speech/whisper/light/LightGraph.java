package io.earshot.speech.whisper.light;

import io.earshot.language.Language;
import io.earshot.language.phone.Phones;
import io.earshot.language.text.Lazy;
import io.earshot.speech.gaussian.GraphCache;
import io.earshot.speech.gaussian.acoustic.HmmTopology;
import io.earshot.speech.gaussian.acoustic.PhoneContext;
import io.earshot.speech.gaussian.decoder.TrigramWeights;
import io.earshot.speech.gaussian.graph.Graph;
import io.earshot.speech.gaussian.graph.GraphCompiler;
import io.earshot.speech.gaussian.graph.GraphDelta;
import io.earshot.speech.gaussian.graph.GraphWeights;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.whisper.head.PhoneUnits;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The graph of the light pass. A phone is one state, whose tied state is its unit in the head: it
 * is entered on that unit, and stayed in on the same unit or the blank. A pause is the blank alone.
 */
public final class LightGraph {
  /** The file of a model's folder that holds what MCE has added to the weights. */
  public static final String DELTA_PATH = "head-graph-delta.gz";

  /** Its states. */
  public static final HmmTopology TOPOLOGY = topology();

  /** The weights for the trigram. No phone depends on its neighbours. */
  public static final TrigramWeights RESCORING = new TrigramWeights(7, 0);

  private static final GraphWeights WEIGHTS = new GraphWeights(5.6f, -2, -2, 0);

  /**
   * A pause is stayed in more readily than a phone, so that a word ends soon after its last sound.
   */
  private static final float STAY_IN_PHONE = 0.5f;

  private static final float STAY_IN_PAUSE = 0.9f;

  private LightGraph() {}

  /** What MCE has added to a model's. It fits any head. */
  public static GraphDelta delta(ModelSource files) throws IOException {
    return files.has(DELTA_PATH)
        ? GraphDelta.read(files.read(DELTA_PATH), files.describe(DELTA_PATH), 0, PhoneUnits.COUNT)
        : GraphDelta.none(PhoneUnits.COUNT);
  }

  /** The stored form of a {@link #delta}. */
  public static byte[] toBytes(GraphDelta delta) {
    return delta.toBytes(0);
  }

  /** Loads or compiles a model's. */
  public static Graph of(ModelSource files, Language english) throws IOException {
    Lazy.Loader<Graph> compiler =
        () ->
            GraphCompiler.compile(
                TOPOLOGY, english.lexicon(), english.languageModel(), WEIGHTS, delta(files));
    if (files instanceof ModelSource.Changed) {
      return compiler.load();
    }
    int trained = files.checksum(files.has(DELTA_PATH) ? List.of(DELTA_PATH) : List.of());
    return GraphCache.standard()
        .get("light-%08x-%08x".formatted(WEIGHTS.toString().hashCode(), trained), compiler);
  }

  private static HmmTopology topology() {
    List<String> phones =
        Stream.concat(Phones.NAMES.stream(), Stream.of(HmmTopology.SILENCE)).toList();
    int[] firstTied =
        IntStream.rangeClosed(0, phones.size())
            .map(phone -> Math.min(PhoneUnits.of(phone, false), PhoneUnits.COUNT))
            .toArray();
    float[] stay = new float[phones.size()];
    Arrays.fill(stay, STAY_IN_PHONE);
    stay[phones.size() - 1] = STAY_IN_PAUSE;
    return new HmmTopology(phones, firstTied, stay, context -> new int[] {unitOf(context)})
        .withScoresForStaying();
  }

  private static int unitOf(PhoneContext context) {
    boolean beginsWord =
        context.place() == HmmTopology.Place.FIRST || context.place() == HmmTopology.Place.ALONE;
    return PhoneUnits.of(context.phone(), beginsWord);
  }
}
