package io.earshot.pipeline.decode;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.language.Language;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.model.SpeechModel;
import java.time.Duration;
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

  /** By {@link System#nanoTime}. */
  private final Map<String, Long> usedAt = new ConcurrentHashMap<>();

  public Recognisers(Factory factory) {
    this.factory = factory;
  }

  Recogniser get(SpeechModel model, Preset preset, @Nullable Language language) {
    usedAt.put(model.id(), System.nanoTime());
    Map<Use, Recogniser> all = made.get(model, unseen -> new ConcurrentHashMap<>());
    all.keySet().removeIf(use -> !use.thread.isAlive());
    return all.computeIfAbsent(
        new Use(
            Thread.currentThread(),
            preset,
            language == null ? Language.UNDETERMINED : language.tag()),
        use -> factory.make(model, preset, language));
  }

  /** Drops a model's recognisers and returns true, unless one was used within this time. */
  public boolean dropIfUnused(SpeechModel model, Duration time) {
    Long last = usedAt.get(model.id());
    if (last != null && System.nanoTime() - last < time.toNanos()) {
      return false;
    }
    made.asMap().keySet().removeIf(each -> each.id().equals(model.id()));
    return true;
  }

  /** Drops this thread's recognisers, whose state may be broken after a fault. */
  void discard() {
    made.asMap()
        .values()
        .forEach(all -> all.keySet().removeIf(use -> use.thread.equals(Thread.currentThread())));
  }
}
