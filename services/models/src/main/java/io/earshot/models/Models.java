package io.earshot.models;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.kafka.stream.ModelUnavailableException;
import io.earshot.kafka.stream.Stage;
import io.earshot.language.Language;
import io.earshot.language.phone.Phones;
import io.earshot.schemas.Transcript;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.ModelSet;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The models available to this process, and the choice among them by id, language and preset. */
public final class Models implements ModelSet {
  /** Looking up an unknown model reads a topic, so the answer is cached. */
  private static final Duration LANGUAGE_CACHE_TIME = Duration.ofMinutes(1);

  private record LanguageQuery(
      SpeechModel chosen, List<String> available, String model, String tag) {}

  private final SpeechModel first;
  private final boolean isFirstNamed;
  private final Preset preset;
  private final Function<String, Optional<SpeechModel>> repository;
  private final Supplier<List<SpeechModel>> listed;
  private final Cache<LanguageQuery, Language> languages =
      Caffeine.newBuilder().maximumSize(100).expireAfterWrite(LANGUAGE_CACHE_TIME).build();
  private volatile SpeechModel chosen;

  /**
   * Begins with the model that the process was started with.
   *
   * @param named null for the standard model
   * @param repository gives any other model that was sent to the system, by its id
   * @param listed gives the models in the {@link ModelList}, newest first
   */
  public Models(
      @Nullable SpeechModel named,
      Preset preset,
      Function<String, Optional<SpeechModel>> repository,
      Supplier<List<SpeechModel>> listed) {
    first = named == null ? SpeechModels.standard() : named;
    isFirstNamed = named != null;
    this.preset = preset;
    this.repository = repository;
    this.listed = listed;
    chosen = first;
  }

  /** With only the named model and the built-in ones. */
  public Models(@Nullable SpeechModel named, Preset preset) {
    this(named, preset, id -> Optional.empty(), List::of);
  }

  /** The model that the process was started with. */
  public SpeechModel first() {
    return first;
  }

  @Override
  public SpeechModel chosen() {
    return chosen;
  }

  /** Makes this the model for new audio. */
  public void choose(SpeechModel model) {
    chosen = model;
    languages.invalidateAll();
  }

  /** The preset for new audio. */
  public Preset preset() {
    return preset;
  }

  /** The model for clips and templates, which must be a Gaussian one. */
  public GaussianModel gaussian() {
    return chosen instanceof GaussianModel own ? own : GaussianModel.bundled();
  }

  @Override
  public List<SpeechModel> all() {
    Map<String, SpeechModel> byId = new LinkedHashMap<>();
    Stream.of(List.of(chosen, first), listed.get(), SpeechModels.builtIn())
        .flatMap(List::stream)
        .forEach(model -> byId.putIfAbsent(model.id(), model));
    return List.copyOf(byId.values());
  }

  /** The ids of {@link #all}, which change when a model is added or chosen. */
  public List<String> ids() {
    return all().stream().map(SpeechModel::id).toList();
  }

  @Override
  public Optional<SpeechModel> find(String id) {
    return ModelSet.super.find(id).or(() -> repository.apply(id));
  }

  /**
   * Selects a model by id, language tag and preset. A preset alone picks the best model for its
   * cost; with a model, named by the audio or at start-up, it sets that model's effort.
   *
   * @param id a model's id, or a manifest's name for the newest model that has it
   * @throws IllegalArgumentException if the model is unknown, or none supports the language
   */
  public SpeechModel select(@Nullable String id, @Nullable String tag, Preset wanted) {
    if (id != null) {
      SpeechModel model =
          find(id)
              .or(() -> newestNamed(id))
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "there is no such model; add it with 'earshot model add', or use one of "
                              + String.join(", ", ids())));
      model.told(tag);
      return model;
    }
    SpeechModel usual = chosen;
    boolean isNamed = isFirstNamed || !usual.equals(first);
    boolean asksForBetter = wanted == Preset.CAREFUL && !(isFirstNamed && wanted == preset);
    if (isNamed && !asksForBetter && (tag == null || usual.language(tag).isPresent())) {
      return usual;
    }
    return bestFor(wanted, tag)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "no model here supports the language %s; 'earshot model list' shows those that do, and 'earshot model add' adds one"
                        .formatted(tag)));
  }

  /**
   * The model that the careful preset selects for a language, if one is made for that preset.
   *
   * @param tag null for the chosen model's language
   */
  public Optional<SpeechModel> careful(@Nullable String tag) {
    return bestFor(Preset.CAREFUL, tag).filter(model -> model.isBestFor(Preset.CAREFUL));
  }

  /**
   * The language that a transcript is indexed in: that of the model that made it, or else {@link
   * #languageNamed the one of its tag}.
   */
  public Language languageOf(Transcript transcript) {
    String tag = Objects.requireNonNullElse(transcript.getLanguage(), "");
    SpeechModel usual = chosen;
    if (tag.isEmpty()
        && usual.language(Language.ENGLISH).isEmpty()
        && hasOnlyEnglishPhones(transcript)) {
      tag = Language.ENGLISH;
    }
    Language language =
        languages.get(
            new LanguageQuery(usual, ids(), transcript.getModel(), tag), this::languageOf);
    // What was pronounced by its letters stays so, when a model with other phones has come since.
    boolean hasOtherPhones =
        language.letters() == null
            && !language.orthography().isEnglish()
            && hasOnlyEnglishPhones(transcript)
            && phonesOf(transcript)
                .anyMatch(phone -> language.phones().code(phone) == Phones.UNKNOWN);
    return hasOtherPhones ? Language.byLetters(language.tag()) : language;
  }

  /** A language for text: that of a model with a lexicon for it, or else one of letters. */
  public Language languageNamed(String tag) {
    return Stream.concat(bestFor(Preset.DEFAULT, tag).stream(), all().stream())
        .flatMap(model -> model.language(tag).stream())
        .filter(language -> language.letters() == null)
        .findFirst()
        .orElseGet(() -> Language.byLetters(tag));
  }

  /**
   * Applies {@code part} to the model with this id, on behalf of a recording.
   *
   * @throws ModelUnavailableException if that model is missing or does not load
   */
  public <T> T load(String id, String recording, Function<SpeechModel, T> part) {
    try {
      Optional<SpeechModel> model = find(id);
      if (model.isPresent()) {
        return part.apply(model.get());
      }
    } catch (RuntimeException e) {
      String reason = e instanceof UncheckedIOException ? e.getMessage() : Stage.reason(e);
      throw new ModelUnavailableException(
          "the model %s cannot be used for %s (%s); repair it, or delete that recording"
              .formatted(id, recording, reason),
          e);
    }
    throw new ModelUnavailableException(
        "%s was begun with the model %s; start with that --model, or delete the recording"
            .formatted(recording, id.replaceAll("\\p{Cc}", " ")),
        null);
  }

  private Optional<SpeechModel> newestNamed(String name) {
    return Stream.concat(listed.get().stream(), all().stream())
        .filter(model -> model.name().equals(name))
        .findFirst();
  }

  private Language languageOf(LanguageQuery query) {
    SpeechModel own = find(query.model).orElse(query.chosen);
    // A single-language model's own tag overrides one guessed from the phones.
    boolean isOwn = own.id().equals(query.model) && own.languages().size() == 1;
    String tag = isOwn || query.tag.isEmpty() ? own.language().tag() : query.tag;
    Language language =
        own.language(tag)
            .filter(its -> its.letters() == null || own.id().equals(query.model))
            .orElseGet(() -> languageNamed(tag));
    // Prefer the chosen model's lexicon, so that words without phones are pronounced as queries
    // are.
    return query
        .chosen
        .language(tag)
        .filter(usual -> usual.key().equals(language.key()))
        .orElse(language);
  }

  /** Transcripts of release 0.1.0 name no language. */
  private static boolean hasOnlyEnglishPhones(Transcript transcript) {
    List<String> phones = phonesOf(transcript).toList();
    return !phones.isEmpty() && Phones.NAMES.containsAll(phones);
  }

  private static Stream<String> phonesOf(Transcript transcript) {
    return transcript.getWords().stream()
        .filter(word -> !word.getPhones().isEmpty())
        .flatMap(word -> Stream.of(word.getPhones().split(" ")));
  }
}
