package io.earshot.pipeline.decode;

import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.model.Model;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;

/** Each thread's recognisers, made when first needed. */
public final class Recognisers {
  private record Choice(Model model, Preset preset) {}

  private final BiFunction<Model, Preset, Recogniser> factory;
  private final ThreadLocal<Map<Choice, Recogniser>> made = ThreadLocal.withInitial(HashMap::new);

  /** Takes the way to make one. */
  public Recognisers(BiFunction<Model, Preset, Recogniser> factory) {
    this.factory = factory;
  }

  Recogniser get(Model model, Preset preset) {
    return made.get()
        .computeIfAbsent(new Choice(model, preset), choice -> factory.apply(model, preset));
  }

  /** Drops this thread's recognisers, whose state may be broken after a fault. */
  void discard() {
    made.remove();
  }
}
