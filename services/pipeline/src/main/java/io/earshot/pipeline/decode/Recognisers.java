package io.earshot.pipeline.decode;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.language.Language;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.model.SpeechModel;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Each thread's recognisers, made when first needed. */
public final class Recognisers {
  /** Makes a recogniser for the calling thread. */
  public interface Factory {
    Recogniser make(SpeechModel model, Preset preset, @Nullable Language language);
  }

  private record Use(Thread thread, Preset preset, String language) {}

  private final Factory factory;

  /** Weak, so that a model's graph goes when the model does. */
  private final Cache<SpeechModel, Map<Use, Recogniser>> made =
      Caffeine.newBuilder().weakKeys().build();

  public Recognisers(Factory factory) {
    this.factory = factory;
  }

  Recogniser get(SpeechModel model, Preset preset, @Nullable Language language) {
    Map<Use, Recogniser> all = made.get(model, unseen -> new ConcurrentHashMap<>());
    all.keySet().removeIf(use -> !use.thread.isAlive());
    return all.computeIfAbsent(
        new Use(
            Thread.currentThread(),
            preset,
            language == null ? Language.UNDETERMINED : language.tag()),
        use -> factory.make(model, preset, language));
  }

  /** Drops this thread's recognisers, whose state may be broken after a fault. */
  void discard() {
    made.asMap()
        .values()
        .forEach(all -> all.keySet().removeIf(use -> use.thread.equals(Thread.currentThread())));
  }
}
