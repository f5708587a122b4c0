package io.earshot.search.logic;

import io.earshot.language.PlainText;
import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What an expression needs to know of a recording, besides the hits of its phrases. */
public interface RecordingContext {
  /** The form in which two names of a role or a speaker are the same. */
  static String roleKey(String name) {
    // It is called for every recording, and most names need no more than lower case.
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) >= 128 || !Character.isLetter(name.charAt(i))) {
        return PlainText.plain(name).toLowerCase(Locale.ROOT);
      }
    }
    return name.toLowerCase(Locale.ROOT);
  }

  /** The intervals that the index lacks. Anything may have been said there. */
  List<Stretch> unindexed();

  /** Its length in samples; null until that is known. */
  @Nullable Long length();

  /** Tells the hits of a role or a speaker from the others; empty if it has none of that name. */
  Optional<Predicate<Hit>> saidBy(String role);
}
