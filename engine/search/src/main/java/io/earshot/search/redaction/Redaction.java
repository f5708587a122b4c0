package io.earshot.search.redaction;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What is masked in a recording. Each level includes the one before. */
public enum Redaction {
  NONE,
  /** Card numbers, expiry dates, security codes and keypad tones. */
  CARDS,
  /** Also every other long run of digits. */
  NUMBERS;

  /**
   * The level of this name, or {@link #NONE} for null.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Redaction named(@Nullable String name) {
    if (name == null) {
      return NONE;
    }
    return switch (name) {
      case "cards" -> CARDS;
      case "numbers" -> NUMBERS;
      default -> throw new IllegalArgumentException("redact must be cards or numbers");
    };
  }

  /** Its name in records and in the API; null for {@link #NONE}. */
  public @Nullable String nameOrNull() {
    return this == NONE ? null : name().toLowerCase(Locale.ROOT);
  }

  /** Whether it masks all that the other does. */
  public boolean includes(Redaction other) {
    return compareTo(other) >= 0;
  }

  /** The one of the two that masks more. */
  public Redaction atLeast(Redaction other) {
    return includes(other) ? this : other;
  }
}
