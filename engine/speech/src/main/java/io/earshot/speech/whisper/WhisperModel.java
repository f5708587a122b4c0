package io.earshot.speech.whisper;

import io.earshot.language.Language;
import io.earshot.language.lm.LanguageModel;
import io.earshot.language.text.Lazy;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.gaussian.Effort;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.GraphModel;
import io.earshot.speech.gaussian.acoustic.AcousticScorer;
import io.earshot.speech.gaussian.acoustic.HmmTopology;
import io.earshot.speech.gaussian.decoder.TrigramWeights;
import io.earshot.speech.gaussian.graph.Graph;
import io.earshot.speech.gaussian.graph.GraphDelta;
import io.earshot.speech.model.ModelManifest;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.model.TrainedFile;
import io.earshot.speech.whisper.decoding.TokenTable;
import io.earshot.speech.whisper.decoding.WindowDecoder;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.light.Fusion;
import io.earshot.speech.whisper.light.HeadScorer;
import io.earshot.speech.whisper.light.LightGraph;
import io.earshot.speech.whisper.light.LightPass;
import io.earshot.speech.whisper.light.LightSearch;
import io.earshot.speech.whisper.network.WhisperConfig;
import io.earshot.speech.whisper.network.WhisperNetwork;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Whisper model. Its networks load on first use, and all threads share them. */
public final class WhisperModel implements GraphModel {
  /** The scoring profile of tiny and base. */
  public static final String PROFILE = "whisper";

  /** That of the larger sizes, which are wrong less often. */
  public static final String LARGER_PROFILE = "whisper-small";

  /** That of English from the light pass alone. */
  public static final String LIGHT_PROFILE = "whisper-light";

  /** That of English from both the light pass and Whisper's decoder. */
  public static final String FUSED_PROFILE = "whisper-fused";

  private static final int LARGER_WIDTH = 768;

  /** The trained parts of search that its folder may hold. */
  private static final List<String> SEARCH_FILES =
      Stream.of("confusions", "calibration", "verifier")
          .flatMap(
              part ->
                  Stream.of(
                          PROFILE,
                          LARGER_PROFILE,
                          LIGHT_PROFILE,
                          FUSED_PROFILE,
                          TrainedFile.IMPORTED_PROFILE)
                      .map(profile -> "search/%s-%s.gz".formatted(part, profile)))
          .toList();

  private static final Map<Path, WhisperModel> PUBLISHED = new ConcurrentHashMap<>();

  private final String id;
  private final ModelSource source;
  private final @Nullable PublishedWhisper published;
  private final boolean isLarger;
  private final Lazy<List<Language>> languages;

  private final Lazy<LoadedWhisper> loaded;
  private final Lazy<LightPass> light;
  private final Lazy<Fusion> fusion;
  private final Map<Preset, Passes> passes = new ConcurrentHashMap<>();
  private volatile boolean isChecked;

  private WhisperModel(
      String id,
      ModelSource source,
      @Nullable PublishedWhisper published,
      Collection<String> tags,
      boolean isLarger) {

    loaded = new Lazy<>(this::load);
    light = new Lazy<>(() -> new LightPass(loaded().network(), source, language()));
    fusion = new Lazy<>(() -> Fusion.read(source));
    this.id = id;
    this.source = source;
    this.published = published;
    this.isLarger = isLarger;
    // Whisper writes text, so English is pronounced by the bundled lexicon.
    languages =
        new Lazy<>(
            () ->
                Stream.concat(
                        Stream.of(GaussianModel.bundled().language()),
                        tags.stream()
                            .filter(tag -> !tag.equals(Language.ENGLISH))
                            .map(Language::byLetters))
                    .toList());
  }

  static WhisperModel of(PublishedWhisper size) {
    return PUBLISHED.computeIfAbsent(
        size.folder(),
        folder ->
            new WhisperModel(
                size.id(),
                new InstalledFiles(new ModelSource.Folder(folder), size.id()),
                size,
                PublishedWhisper.LANGUAGES,
                size == PublishedWhisper.SMALL));
  }

  static WhisperModel open(ModelSource source) throws IOException {
    WhisperConfig config = WhisperConfig.of(source);
    // The manifest has the checksums of the large files.
    String id = ModelManifest.of(source).idOf(source, smallFiles(source));
    return new WhisperModel(
        id, source, null, config.languages().keySet(), config.width() >= LARGER_WIDTH);
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public List<Language> languages() {
    return languages.get();
  }

  @Override
  public boolean detectsLanguage() {
    return languages().size() > 1;
  }

  @Override
  public FrontEnd frontEnd() {
    return frontEnd(null);
  }

  @Override
  public FrontEnd frontEnd(@Nullable Language told) {
    return frontEnd(told, this);
  }

  /** Its front end, in which another model tells the language unless it is surely English. */
  FrontEnd frontEnd(@Nullable Language told, WhisperModel judge) {
    var waveform = new WaveformFrontEnd(GaussianModel.bundled().frontEnd());
    return told == null && detectsLanguage()
        ? new DetectingFrontEnd(waveform, this, judge)
        : waveform;
  }

  @Override
  public Recogniser newRecogniser(Preset preset, @Nullable Language language) {
    return switch (passes(preset)) {
      case LIGHT -> withHead(preset, language, null);
      case FUSED -> withHead(preset, language, fusion.get());
      case TEXT -> withoutHead(preset, language);
    };
  }

  /**
   * A recogniser that uses its phone head, for one thread.
   *
   * @param weights null for the light pass alone
   */
  public HeadRecogniser withHead(
      Preset preset, @Nullable Language language, @Nullable Fusion weights) {
    return new HeadRecogniser(
        withoutHead(preset, language), light.get(), light.get().newSearch(), weights);
  }

  @Override
  public HmmTopology topology() {
    return LightGraph.TOPOLOGY;
  }

  @Override
  public Graph graph() throws IOException {
    return LightGraph.of(source, language());
  }

  @Override
  public LanguageModel languageModel() {
    return language().languageModel();
  }

  @Override
  public TrigramWeights rescoring() {
    return LightGraph.RESCORING;
  }

  @Override
  public Effort effort(Preset preset) {
    return LightSearch.EFFORT;
  }

  @Override
  public AcousticScorer newScorer(Effort effort) {
    return new HeadScorer(light.get()::posteriors);
  }

  @Override
  public GraphDelta delta() throws IOException {
    return LightGraph.delta(source);
  }

  @Override
  public WhisperModel withDelta(GraphDelta delta) throws IOException {
    return (WhisperModel) withFile(LightGraph.DELTA_PATH, LightGraph.toBytes(delta));
  }

  /** Its networks and tokens. */
  public LoadedWhisper loaded() {
    return loaded.get();
  }

  @Override
  public void release() {
    light.release();
    loaded.release();
  }

  @Override
  public ModelSource source() {
    return source;
  }

  @Override
  public List<String> files() {
    return Stream.concat(WhisperFolder.FILES.stream(), smallFiles(source).stream()).toList();
  }

  @Override
  public boolean isBestFor(Preset preset) {
    return (preset == Preset.ACCURATE && published == PublishedWhisper.BASE)
        || (preset == Preset.CAREFUL && published == PublishedWhisper.SMALL);
  }

  @Override
  public String profile(Preset preset) {
    return switch (passes(preset)) {
      case LIGHT -> LIGHT_PROFILE;
      case FUSED -> FUSED_PROFILE;
      case TEXT -> textProfile();
    };
  }

  @Override
  public String profile(Preset preset, String tag) {
    return Language.matches(tag, Language.ENGLISH) ? profile(preset) : textProfile();
  }

  @Override
  public boolean draftsLiveAudio(Preset preset) {
    return preset != Preset.FAST && passes(Preset.FAST) == Passes.LIGHT;
  }

  /** Whether it is there, though perhaps damaged. */
  public boolean isInstalled() {
    return isChecked || source.has(ModelManifest.FILE_NAME);
  }

  /** What a user is told when it is needed and not there. */
  public String notInstalled() {
    return "the model %s is not installed; run 'earshot model pull %s' on this machine"
        .formatted(id, id);
  }

  @Override
  public void check() throws IOException {
    if (!isChecked) {
      checkFiles();
    }
  }

  /** Reads all its files, and throws if it is missing, damaged or of a newer format. */
  public void checkFiles() throws IOException {
    isChecked = false;
    if (!isInstalled()) {
      throw new IOException(notInstalled());
    }
    WhisperFolder.check(
        folder(),
        published == null ? "copy the model again" : "run 'earshot model pull " + id + "' again");
    isChecked = true;
  }

  private Passes passes(Preset preset) {
    return passes.computeIfAbsent(preset, unseen -> Passes.of(source, preset));
  }

  private String textProfile() {
    return isLarger ? LARGER_PROFILE : PROFILE;
  }

  private WhisperRecogniser withoutHead(Preset preset, @Nullable Language language) {
    return new WhisperRecogniser(
        loaded(),
        languages(),
        language == null && !detectsLanguage() ? language() : language,
        WindowDecoder.Breadth.of(preset));
  }

  private LoadedWhisper load() throws IOException {
    check();
    WhisperConfig config = WhisperConfig.of(source);
    return new LoadedWhisper(
        new WhisperNetwork(folder(), config), new TokenTable(source, config.special()));
  }

  private Path folder() throws IOException {
    return source
        .onDisk()
        .orElseThrow(
            () ->
                new IOException("a Whisper model runs only from a folder; write it to one first"));
  }

  private static List<String> smallFiles(ModelSource source) {
    return Stream.concat(
            Stream.concat(
                    SEARCH_FILES.stream(),
                    Stream.of(PhoneHead.PATH, LightGraph.DELTA_PATH, Fusion.PATH))
                .filter(source::has),
            Stream.of(ModelManifest.FILE_NAME))
        .toList();
  }
}
