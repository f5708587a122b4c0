package io.earshot.speech.whisper;

import io.earshot.language.Language;
import io.earshot.language.text.Lazy;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.ModelManifest;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.TrainedFile;
import io.earshot.speech.whisper.decoding.TokenTable;
import io.earshot.speech.whisper.decoding.WindowDecoder;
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
public final class WhisperModel implements SpeechModel {
  /** The scoring profile of tiny and base. */
  public static final String PROFILE = "whisper";

  /** That of the larger sizes, which are wrong less often. */
  public static final String LARGER_PROFILE = "whisper-small";

  private static final int LARGER_WIDTH = 768;

  /** The trained parts of search that its folder may hold. */
  private static final List<String> SEARCH_FILES =
      Stream.of("confusions", "calibration", "verifier")
          .flatMap(
              part ->
                  Stream.of(PROFILE, LARGER_PROFILE, TrainedFile.IMPORTED_PROFILE)
                      .map(profile -> "search/%s-%s.gz".formatted(part, profile)))
          .toList();

  private static final Map<Path, WhisperModel> PUBLISHED = new ConcurrentHashMap<>();

  private final String id;
  private final ModelSource source;
  private final @Nullable PublishedWhisper published;
  private final boolean isLarger;
  private final Lazy<List<Language>> languages;
  private final Lazy<LoadedWhisper> loaded = new Lazy<>(this::load);
  private volatile boolean isChecked;

  private WhisperModel(
      String id,
      ModelSource source,
      @Nullable PublishedWhisper published,
      Collection<String> tags,
      boolean isLarger) {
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
                new ModelSource.Folder(folder),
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
    var waveform = new WaveformFrontEnd(GaussianModel.bundled().frontEnd());
    return told == null && detectsLanguage()
        ? new DetectingFrontEnd(waveform, () -> isInstalled() ? loaded() : null)
        : waveform;
  }

  @Override
  public Recogniser newRecogniser(Preset preset, @Nullable Language language) {
    WindowDecoder.Breadth breadth =
        switch (preset) {
          case FAST -> new WindowDecoder.Breadth(1, 0.2);
          case DEFAULT, CAREFUL -> new WindowDecoder.Breadth(1, 0.03);
          case ACCURATE -> new WindowDecoder.Breadth(4, 0.015);
        };
    return new WhisperRecogniser(
        loaded(),
        languages(),
        language == null && !detectsLanguage() ? language() : language,
        breadth);
  }

  /** Its networks and tokens. */
  public LoadedWhisper loaded() {
    return loaded.get();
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
    return published
        == switch (preset) {
          case FAST -> PublishedWhisper.TINY;
          case DEFAULT, ACCURATE -> PublishedWhisper.BASE;
          case CAREFUL -> PublishedWhisper.SMALL;
        };
  }

  @Override
  public String profile(Preset preset) {
    return isLarger ? LARGER_PROFILE : PROFILE;
  }

  /** Whether it is there, though perhaps damaged. */
  public boolean isInstalled() {
    return source.has(ModelManifest.FILE_NAME);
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
    if (!isInstalled()) {
      throw new IOException(notInstalled());
    }
    WhisperFolder.check(
        folder(source),
        published == null ? "copy the model again" : "run 'earshot model pull " + id + "' again");
    isChecked = true;
  }

  private LoadedWhisper load() throws IOException {
    check();
    WhisperConfig config = WhisperConfig.of(source);
    return new LoadedWhisper(
        new WhisperNetwork(folder(source), config), new TokenTable(source, config.special()));
  }

  private static Path folder(ModelSource source) throws IOException {
    if (source instanceof ModelSource.Folder own) {
      return own.path();
    }
    throw new IOException("a Whisper model runs only from a folder; write it to one first");
  }

  private static List<String> smallFiles(ModelSource source) {
    return Stream.concat(
            SEARCH_FILES.stream().filter(source::has), Stream.of(ModelManifest.FILE_NAME))
        .toList();
  }
}
