package io.earshot.speech.model;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A trained part of search. It is read once for each model, when first needed. */
public final class TrainedFile<T> {
  /** The profile of the Gaussian model's default preset. */
  public static final String DEFAULT_PROFILE = "default";

  /** The profile of transcripts from elsewhere. */
  public static final String IMPORTED_PROFILE = "imported";

  /** The profiles for which a model's own default part is better than Earshot's. */
  private static final Set<String> LIKE_DEFAULT = Set.of("fast", "accurate", IMPORTED_PROFILE);

  /** Reads the part; an {@link IllegalArgumentException} counts as a damaged file. */
  public interface Reader<T> {
    /** The part in this stream. */
    T read(InputStream in) throws IOException;
  }

  private final String name;
  private final Reader<T> reader;
  private final Class<?> beside;
  private final Cache<SpeechModel, Map<String, T>> loaded =
      Caffeine.newBuilder().weakKeys().build();

  /**
   * The part in the file {@code search/NAME} of a model's folder. The bundled default is a resource
   * in the package of {@code beside}.
   */
  public TrainedFile(String name, Reader<T> reader, Class<?> beside) {
    this.beside = beside;
    this.name = name;
    this.reader = reader;
  }

  /** The model's own part, or else the one that comes with Earshot. */
  public T of(SpeechModel model) {
    return of(model, DEFAULT_PROFILE);
  }

  /** The model's part for a {@link SpeechModel#profile}, or else Earshot's for it. */
  public T of(SpeechModel model, String profile) {
    return loaded
        .get(model, unseen -> new ConcurrentHashMap<>())
        .computeIfAbsent(profile, unseen -> load(model, profile));
  }

  /** The model's own part, for one of which none comes with Earshot. */
  public Optional<T> ownOf(SpeechModel model) {
    return model.has(path()) ? Optional.of(of(model)) : Optional.empty();
  }

  /** Where the part is in a model's folder. */
  public String path() {
    return path(DEFAULT_PROFILE);
  }

  /** The same, for a part that is fitted to a profile. */
  public String path(String profile) {
    return "search/" + nameFor(profile);
  }

  private String nameFor(String profile) {
    return profile.equals(DEFAULT_PROFILE) ? name : name.replace(".", "-" + profile + ".");
  }

  private T load(SpeechModel model, String profile) {
    String path = path(profile);
    try {
      Optional<byte[]> own = model.file(path);
      if (own.isEmpty() && LIKE_DEFAULT.contains(profile)) {
        path = path();
        own = model.file(path);
      }
      try (InputStream in =
          own.isPresent()
              ? new ByteArrayInputStream(own.get())
              : Objects.requireNonNull(beside.getResourceAsStream(nameFor(profile)), name)) {
        return reader.read(in);
      }
    } catch (IOException | IllegalArgumentException e) {
      String cause = e instanceof EOFException ? "it ends too soon" : e.getMessage();
      String message =
          "The model's %s cannot be read (%s); train it again, or delete it to use the default"
              .formatted(path, cause);
      throw new UncheckedIOException(message, new IOException(message, e));
    }
  }
}
