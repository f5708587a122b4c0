package io.earshot.speech.gaussian;

import io.earshot.language.Language;
import io.earshot.language.Orthography;
import io.earshot.language.lexicon.Lexicon;
import io.earshot.language.lm.LanguageModel;
import io.earshot.language.lm.SphinxTrie;
import io.earshot.language.text.Lazy;
import io.earshot.speech.Frames;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.gate.SpeechGate;
import io.earshot.speech.gaussian.acoustic.AcousticModel;
import io.earshot.speech.gaussian.acoustic.AcousticScorer;
import io.earshot.speech.gaussian.acoustic.HmmTopology;
import io.earshot.speech.gaussian.acoustic.PhonePredictor;
import io.earshot.speech.gaussian.acoustic.PhonePredictorFile;
import io.earshot.speech.gaussian.decoder.Decoder;
import io.earshot.speech.gaussian.decoder.LatticeSearch;
import io.earshot.speech.gaussian.decoder.Pruning;
import io.earshot.speech.gaussian.decoder.TrigramWeights;
import io.earshot.speech.gaussian.frontend.CepstralFrontEnd;
import io.earshot.speech.gaussian.frontend.CepstralSettings;
import io.earshot.speech.gaussian.graph.Graph;
import io.earshot.speech.gaussian.graph.GraphCompiler;
import io.earshot.speech.gaussian.graph.GraphDelta;
import io.earshot.speech.gaussian.graph.GraphWeights;
import io.earshot.speech.gaussian.mixtures.TiedMixtures;
import io.earshot.speech.gaussian.trained.TrainedAcousticModel;
import io.earshot.speech.model.MissingExtensionException;
import io.earshot.speech.model.ModelFiles;
import io.earshot.speech.model.ModelManifest;
import io.earshot.speech.model.ModelParts;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.model.SpeechModel;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A hidden Markov model of Gaussian mixtures, with its lexicon, trigram model and graph.
 * Thread-safe. Each part loads on first use, and throws {@link java.io.UncheckedIOException} then
 * if its files cannot be used.
 */
public final class GaussianModel implements GraphModel {
  /** A lexicon that a model's folder may hold, of words to know besides the manifest's. */
  public static final String ADDED_WORDS = "added-words.dict";

  /** An added word is as likely as one of the 3,000 or so most common. */
  private static final float ADDED_LOG_PROBABILITY = (float) Math.log(3e-5);

  private static final String CRF_PATH = "search/crf.gz";

  /**
   * What a model may hold besides the files that its manifest names. Those for wav2vec 2.0, careful
   * and verification, still count towards the id of a model of release 0.1.0.
   */
  static final List<String> FURTHER_FILES =
      List.of(
          ADDED_WORDS,
          PhonePredictor.PATH,
          SpeechGate.PATH,
          "search/letter-to-sound.gz",
          "search/confusions.gz",
          "search/confusions-fast.gz",
          "search/confusions-accurate.gz",
          "search/confusions-careful.gz",
          "search/calibration.gz",
          "search/calibration-fast.gz",
          "search/calibration-accurate.gz",
          "search/calibration-careful.gz",
          "search/ceiling.gz",
          "search/verification.gz",
          "search/verifier.gz",
          "search/units.gz",
          "search/direct.gz",
          "search/likeness.gz",
          "search/templates.gz",
          CRF_PATH);

  private static final Lazy<GaussianModel> BUNDLED =
      new Lazy<>(() -> new GaussianModel(new BundledFiles()));

  private final ModelSource source;
  private final GaussianManifest manifest;
  private final String id;
  private final Lazy<CepstralFrontEnd> frontEnd;
  private final Lazy<Lexicon> lexicon;
  private final Lazy<LanguageModel> languageModel;
  private final Lazy<AcousticModel> acoustic;
  private final Lazy<Optional<PhonePredictor>> predictor;
  private final Lazy<Decoder> decoder;
  private final Lazy<Language> language;
  private final Lazy<Integer> acousticChecksum;

  public GaussianModel(ModelSource source) throws IOException {
    ModelManifest keys = ModelManifest.of(source);
    if (!keys.type().equals(GaussianFamily.TYPE)) {
      throw new IOException(keys.source() + " is not of a Gaussian model, which this needs");
    }
    GaussianManifest parsed = GaussianManifest.of(keys);
    this.source = source;
    manifest = parsed;
    id = source instanceof BundledFiles ? parsed.name() : keys.idOf(source, files());
    acousticChecksum = new Lazy<>(() -> source.checksum(parsed.acousticFiles()));
    lexicon = new Lazy<>(this::loadLexicon);
    languageModel = new Lazy<>(this::loadLanguageModel);
    acoustic = new Lazy<>(this::loadAcoustic);
    predictor = new Lazy<>(this::loadPredictor);
    frontEnd =
        new Lazy<>(
            () ->
                new CepstralFrontEnd(
                    parsed.cepstra(),
                    acoustic.get().expectations(predictor.get().orElse(null)),
                    SpeechGate.of(file(SpeechGate.PATH))));
    decoder = new Lazy<>(this::loadDecoder);
    language =
        new Lazy<>(
            () ->
                new Language(
                    tag(),
                    this::lexicon,
                    this::languageModel,
                    () -> ModelParts.LETTER_TO_SOUND.of(this)));
  }

  /** CMU's general US English model, which comes with Earshot. */
  public static GaussianModel bundled() {
    return BUNDLED.get();
  }

  /** The model in a folder that has a {@code model.properties}. */
  public static GaussianModel open(Path folder) throws IOException {
    return new GaussianModel(new ModelSource.Folder(folder));
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public List<Language> languages() {
    return List.of(language.get());
  }

  @Override
  public FrontEnd frontEnd() {
    return frontEnd.get();
  }

  /** The frames of a short clip, all of which is taken for speech. */
  public Frames framesOf(short[] clip) {
    return frontEnd.get().framesOf(clip);
  }

  @Override
  public String profile(Preset preset) {
    return Preset.nameOf(withGraph(preset));
  }

  @Override
  public boolean hasSameFrontEnd(SpeechModel model) {
    if (!(model instanceof GaussianModel other)) {
      return false;
    }
    boolean adaptsAlike =
        !(manifest.isTrained() || other.manifest.isTrained())
            || acousticChecksum() == other.acousticChecksum();
    return adaptsAlike && cepstra().givesFramesLike(other.cepstra());
  }

  /** The manifest's settings for the front end. */
  public CepstralSettings cepstra() {
    return manifest.cepstra();
  }

  /** The phones' models and what their states emit. */
  public AcousticModel acousticModel() {
    return acoustic.get();
  }

  @Override
  public HmmTopology topology() {
    return acoustic.get().topology();
  }

  @Override
  public GaussianModel withDelta(GraphDelta delta) throws IOException {
    return new ModelChange(this).delta(delta).apply();
  }

  /** The pronouncing dictionary. */
  public Lexicon lexicon() {
    return lexicon.get();
  }

  @Override
  public LanguageModel languageModel() {
    return languageModel.get();
  }

  @Override
  public Recogniser newRecogniser(Preset preset, @Nullable Language heard) {
    return RecogniserExtension.ALL.stream()
        .flatMap(extension -> extension.newRecogniser(this, preset).stream())
        .findFirst()
        .orElseGet(() -> newPlainRecogniser(preset));
  }

  /** Refuses a model that needs an extension, since none on the class path has accepted it. */
  private Recogniser newPlainRecogniser(Preset preset) {
    if (source.has(CRF_PATH)) {
      throw new MissingExtensionException("CRF rescoring (" + source.describe(CRF_PATH) + ")");
    }
    if (unitStream().isPresent()) {
      throw new MissingExtensionException(
          "a stream of multi-phone units ('unit_stream' in its manifest)");
    }
    return newRecogniser(preset);
  }

  /**
   * A plain decoder for one thread, with no {@link RecogniserExtension}. The first call loads the
   * graph, or compiles and caches it.
   */
  public Recogniser newRecogniser(Preset preset) {
    return newRecogniser(effort(preset));
  }

  /** A plain decoder for one thread, with explicit settings. */
  public Recogniser newRecogniser(Effort effort) {
    return decoder.get().newRecogniser(newScorer(effort), effort.pruning());
  }

  /** A recogniser for one thread, whose scorer other searches may share. */
  public LatticeSearch newSearch(AcousticScorer scorer, Pruning pruning) {
    return decoder.get().newSearch(scorer, pruning);
  }

  /**
   * The minimum posterior of a multi-phone unit that goes into the index; empty if units are not
   * indexed.
   */
  public Optional<Float> unitStream() {
    return manifest.unitStream();
  }

  @Override
  public Effort effort(Preset preset) {
    return presets().get(withGraph(preset).ordinal());
  }

  /** Settings with this beam; the other limits are interpolated between the presets. */
  public Effort effort(int shortlist, float beam) {
    return Effort.interpolate(presets(), shortlist, beam);
  }

  @Override
  public AcousticScorer newScorer(Effort effort) {
    AcousticModel mixtures = acoustic.get();
    return predictor
        .get()
        .map(own -> mixtures.newScorer(effort.shortlist(), own, effort.phoneBeam()))
        .orElseGet(() -> mixtures.newScorer(effort.shortlist()));
  }

  /** The manifest's weights for the graph. */
  public GraphWeights graphWeights() {
    return manifest.graphWeights();
  }

  @Override
  public TrigramWeights rescoring() {
    return manifest.rescoring();
  }

  /** The Sphinx files that {@link #acousticModel} is read from. */
  public ModelFiles acousticFiles() {
    if (manifest.isTrained()) {
      throw new IllegalArgumentException(
          "this model was made by 'train acoustic', and cannot be adapted; run that again with all the speech");
    }
    return source.in(manifest.acoustic());
  }

  @Override
  public GraphDelta delta() throws IOException {
    int states = acoustic.get().topology().tiedStates();
    String name = manifest.graphDelta().orElse(null);
    return name == null
        ? GraphDelta.none(states)
        : GraphDelta.read(source.read(name), source.describe(name), acousticChecksum(), states);
  }

  @Override
  public Graph graph() throws IOException {
    if (source instanceof ModelSource.Changed) {
      return compile();
    }
    // The default model keeps its id from one release to the next, but not its weights.
    List<String> weights =
        Stream.concat(Stream.of(ModelManifest.FILE_NAME), manifest.graphDelta().stream()).toList();
    return GraphCache.standard()
        .get("%s-%08x".formatted(id, source.checksum(weights)), this::compile);
  }

  GaussianManifest manifest() {
    return manifest;
  }

  @Override
  public ModelSource source() {
    return source;
  }

  @Override
  public void release() {
    decoder.release();
  }

  int acousticChecksum() {
    return acousticChecksum.get();
  }

  /** Presets above {@code accurate} run as {@code accurate}: wider beams find no more. */
  private static Preset withGraph(Preset preset) {
    return preset.compareTo(Preset.ACCURATE) > 0 ? Preset.ACCURATE : preset;
  }

  /** Where the manifest names no language, the lexicon's phones tell whether it is English. */
  private String tag() {
    return manifest
        .language()
        .orElseGet(
            () ->
                source instanceof BundledFiles || Orthography.hasEnglishPhones(lexicon())
                    ? Language.ENGLISH
                    : Language.UNDETERMINED);
  }

  private List<Effort> presets() {
    return source.has(PhonePredictor.PATH) ? Effort.WITH_PREDICTOR : Effort.WITHOUT_PREDICTOR;
  }

  private AcousticModel loadAcoustic() throws IOException {
    String name = manifest.acoustic();
    return manifest.isTrained()
        ? TrainedAcousticModel.read(source.read(name), source.describe(name))
        : TiedMixtures.read(source.in(name));
  }

  private Optional<PhonePredictor> loadPredictor() throws IOException {
    String name = PhonePredictor.PATH;
    return source.has(name)
        ? Optional.of(
            PhonePredictorFile.read(source.read(name), source.describe(name), acoustic.get()))
        : Optional.empty();
  }

  private Lexicon loadLexicon() throws IOException {
    Lexicon base = readLexicon(manifest.lexicon());
    return source.has(ADDED_WORDS) ? readLexicon(ADDED_WORDS).before(base) : base;
  }

  private Lexicon readLexicon(String name) throws IOException {
    return Lexicon.read(new StringReader(source.text(name)), source.describe(name));
  }

  private LanguageModel loadLanguageModel() throws IOException {
    String name = manifest.languageModel();
    LanguageModel base = SphinxTrie.read(source.read(name), source.describe(name));
    return source.has(ADDED_WORDS)
        ? base.withWords(readLexicon(ADDED_WORDS).words(), ADDED_LOG_PROBABILITY)
        : base;
  }

  private Decoder loadDecoder() throws IOException {
    return new Decoder(graph(), acoustic.get().topology(), languageModel(), manifest.rescoring());
  }

  private Graph compile() throws IOException {
    try {
      return GraphCompiler.compile(
          acoustic.get().topology(), lexicon(), languageModel(), graphWeights(), delta());
    } catch (IllegalArgumentException e) {
      throw new IOException(
          "the lexicon of the model " + id + " cannot be used: " + e.getMessage(), e);
    }
  }

  @Override
  public List<String> files() {
    return Stream.concat(manifest.files().stream(), FURTHER_FILES.stream().filter(source::has))
        .toList();
  }
}
