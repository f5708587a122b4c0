package io.earshot.query.partition;

import io.earshot.catalog.RecordingStatus;
import io.earshot.language.Language;
import io.earshot.search.Searcher;
import io.earshot.search.index.IndexView;
import io.earshot.search.lattice.ProfileKey;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The selected recordings that a search cannot read, since no available model has their language.
 *
 * @param languages the tags of those languages
 */
record UnsearchedAudio(Set<String> recordings, List<String> languages) {
  /** The index also names the languages of audio that is deleted, or outside the selection. */
  static UnsearchedAudio in(IndexView index, Searcher searcher, Selection selection) {
    Set<String> recordings = new HashSet<>();
    Set<String> languages = new TreeSet<>();
    for (ProfileKey key : searcher.unsearchable(index)) {
      if (!selection.admitsLanguage(Language.tagOf(key.language()))) {
        continue;
      }
      selection
          .recordings()
          .map(Selection.Selected::status)
          .filter(status -> status.hearings().stream().anyMatch(one -> isOf(one, key)))
          .forEach(
              status -> {
                recordings.add(status.id());
                languages.add(Language.tagOf(key.language()));
              });
    }
    return new UnsearchedAudio(recordings, List.copyOf(languages));
  }

  private static boolean isOf(RecordingStatus.Hearing hearing, ProfileKey key) {
    String tag = hearing.language();
    return hearing.model().equals(key.model())
        && (tag == null || Language.matches(tag, Language.tagOf(key.language())));
  }
}
