package io.earshot.catalog;

import io.earshot.language.Language;
import io.earshot.schemas.Watchlist;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The audio that a search considers. Times are in milliseconds since 1970.
 *
 * @param feeds a recording must come from one of these; empty for any recording
 * @param labels for each key, a recording must have one of the values
 * @param languages the tags of those that the speech must be in; empty for any
 * @param from inclusive
 * @param to exclusive
 * @param absentLabels the keys of labels that a recording must not have
 */
public record Filter(
    @Nullable Integer channel,
    Set<String> feeds,
    Map<String, Set<String>> labels,
    @Nullable Long from,
    @Nullable Long to,
    Set<String> languages,
    Set<String> absentLabels,
    Dates dates) {
  /** How the time of a recording decides what passes. */
  public enum Dates {
    /** What was said between {@code from} and {@code to}. */
    OF_SPEECH,
    /** All of each recording that began between them. */
    OF_START,
    /** Only the recordings that have no date. */
    UNKNOWN
  }

  /** Everything. */
  public static final Filter NONE = new Filter(null, Set.of(), Map.of(), null, null);

  static final int SAMPLES_PER_MILLISECOND = Segment.SAMPLE_RATE / 1000;

  /** Checks what another process may have sent. */
  public Filter {
    Objects.requireNonNull(labels);
    Objects.requireNonNull(feeds);
    Objects.requireNonNull(languages);
    Objects.requireNonNull(absentLabels);
    Objects.requireNonNull(dates);
  }

  /** A filter whose times are those of the speech. */
  public Filter(
      @Nullable Integer channel,
      Set<String> feeds,
      Map<String, Set<String>> labels,
      @Nullable Long from,
      @Nullable Long to,
      Set<String> languages) {
    this(channel, feeds, labels, from, to, languages, Set.of(), Dates.OF_SPEECH);
  }

  /** A filter for speech in any language. */
  public Filter(
      @Nullable Integer channel,
      Set<String> feeds,
      Map<String, Set<String>> labels,
      @Nullable Long from,
      @Nullable Long to) {
    this(channel, feeds, labels, from, to, Set.of());
  }

  /** The audio that a watchlist watches. */
  public static Filter of(Watchlist list) {
    return new Filter(
        list.getChannel(),
        Set.copyOf(list.getFeeds()),
        setsOf(list.getLabels()),
        null,
        null,
        Set.copyOf(list.getLanguages()));
  }

  /** Labels in the form that a filter has them. */
  public static Map<String, Set<String>> setsOf(Map<String, List<String>> labels) {
    Map<String, Set<String>> sets = new HashMap<>();
    labels.forEach((key, values) -> sets.put(key, Set.copyOf(values)));
    return sets;
  }

  /** When the recording began, if that is known. */
  public static @Nullable Long began(RecordingStatus recording) {
    String time = recording.recordedAt();
    return time == null ? null : Long.valueOf(Instant.parse(time).toEpochMilli());
  }

  /** The time of a sample; null if the recording's start time is unknown. */
  public static @Nullable Long timeAt(@Nullable Long began, long sample) {
    return began == null ? null : Long.valueOf(began + sample / SAMPLES_PER_MILLISECOND);
  }

  /** This filter, leaving out the recordings with these labels and taking dates in this way. */
  public Filter with(Set<String> absent, Dates way) {
    return new Filter(channel, feeds, labels, from, to, languages, absent, way);
  }

  public boolean limitsTime() {
    return from != null || to != null;
  }

  public Filter atAnyTime() {
    return new Filter(channel, feeds, labels, null, null, languages, absentLabels, Dates.OF_SPEECH);
  }

  public boolean admitsChannel(int number) {
    return channel == null || channel == number;
  }

  /**
   * Whether speech with this tag passes. What release 0.1.0 heard has none, and counts as English.
   */
  public boolean admitsLanguage(@Nullable String tag) {
    String own = Objects.requireNonNullElse(tag, Language.ENGLISH);
    return languages.isEmpty() || languages.stream().anyMatch(one -> Language.matches(one, own));
  }

  public boolean admits(RecordingStatus recording) {
    return admits(recording, range(recording));
  }

  /** The same, for a caller who has its {@link #range} already. */
  public boolean admits(RecordingStatus recording, Stretch range) {
    Double seconds = recording.duration();
    Stretch whole =
        seconds == null ? Stretch.ALL : new Stretch(0, Math.round(seconds * Segment.SAMPLE_RATE));
    return recording.state() != RecordingStatus.State.DELETED
        && admitsSource(recording.feed(), recording.labels())
        && (dates != Dates.UNKNOWN || recording.recordedAt() == null)
        && (channel == null || channel <= recording.channels())
        && (languages.isEmpty()
            || recording.hearingsOfSpeech().stream()
                .map(RecordingStatus.Hearing::language)
                .anyMatch(this::admitsLanguage))
        && (!limitsTime() || range.overlaps(whole));
  }

  /** Whether the feed, which may be null, and the labels pass this filter. */
  public boolean admitsSource(@Nullable String feed, Map<String, String> theirs) {
    return (feeds.isEmpty() || (feed != null && feeds.contains(feed)))
        && (absentLabels.isEmpty() || Collections.disjoint(absentLabels, theirs.keySet()))
        && (labels.isEmpty()
            || labels.entrySet().stream()
                .allMatch(
                    label -> {
                      String value = theirs.get(label.getKey());
                      return value != null && label.getValue().contains(value);
                    }));
  }

  /** The part of the recording that lies in the time asked for. */
  public Stretch range(RecordingStatus recording) {
    return limitsTime() ? range(began(recording)) : Stretch.ALL;
  }

  /** The same, of a recording that began then. */
  public Stretch range(@Nullable Long began) {
    if (!limitsTime()) {
      return Stretch.ALL;
    } else if (began == null) {
      return new Stretch(0, 0);
    } else if (dates == Dates.OF_START) {
      return (from == null || began >= from) && (to == null || began < to)
          ? Stretch.ALL
          : new Stretch(0, 0);
    }
    return new Stretch(
        from == null ? 0 : (from - began) * SAMPLES_PER_MILLISECOND,
        to == null ? Stretch.ALL.end() : (to - began) * SAMPLES_PER_MILLISECOND);
  }
}
