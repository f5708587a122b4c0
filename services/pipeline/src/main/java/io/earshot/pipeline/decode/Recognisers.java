package io.earshot.pipeline.decode;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.model.Model;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;

/** Each thread's recognisers, made when first needed. */
public final class Recognisers {
  private record Use(Thread thread, Preset preset) {}

  private final BiFunction<Model, Preset, Recogniser> factory;

  /** Weak, so that a model's graph goes when the model does. */
  private final Cache<Model, Map<Use, Recogniser>> made = Caffeine.newBuilder().weakKeys().build();

  /** Takes the way to make one. */
  public Recognisers(BiFunction<Model, Preset, Recogniser> factory) {
    this.factory = factory;
  }

  Recogniser get(Model model, Preset preset) {
    Map<Use, Recogniser> all = made.get(model, unseen -> new ConcurrentHashMap<>());
    all.keySet().removeIf(use -> !use.thread.isAlive());
    return all.computeIfAbsent(
        new Use(Thread.currentThread(), preset), use -> factory.apply(model, preset));
  }

  /** Drops this thread's recognisers, whose state may be broken after a fault. */
  void discard() {
    made.asMap()
        .values()
        .forEach(all -> all.keySet().removeIf(use -> use.thread.equals(Thread.currentThread())));
  }
}
