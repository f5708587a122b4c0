package io.earshot.query.partition;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.Filter;
import io.earshot.catalog.MissingAudio;
import io.earshot.catalog.RecordingStatus;
import io.earshot.schemas.TimedToken;
import io.earshot.schemas.Transcript;
import io.earshot.search.Hit;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.logic.RecordingContext;
import io.earshot.speech.Segment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A recording's context as the catalog has it. Transcripts are read only when they are needed. */
public final class StoredContext implements RecordingContext {
  private final RecordingStatus recording;
  private final Filter filter;
  private final Catalog catalog;
  private final Map<String, Optional<Predicate<Hit>>> roles = new HashMap<>(2);
  private @Nullable List<Stretch> unindexed;

  /** Only the audio within the filter counts as missing. */
  public StoredContext(RecordingStatus recording, Filter filter, Catalog catalog) {
    this.recording = recording;
    this.filter = filter;
    this.catalog = catalog;
  }

  /** Says what is not indexed, for a caller who knows that better than the catalog. */
  public void setUnindexed(List<Stretch> stretches) {
    unindexed = stretches;
  }

  @Override
  public List<Stretch> unindexed() {
    if (unindexed == null) {
      unindexed = MissingAudio.in(recording, filter, catalog);
    }
    return unindexed;
  }

  @Override
  public @Nullable Long length() {
    Double seconds = recording.duration();
    return seconds == null ? null : Long.valueOf(Math.round(seconds * Segment.SAMPLE_RATE));
  }

  @Override
  public Optional<Predicate<Hit>> saidBy(String role) {
    return roles.computeIfAbsent(role, this::lookUp);
  }

  /** The first channel that has a role; null if none has. */
  public @Nullable Integer channelOf(String role) {
    for (int channel = 1; channel <= recording.channels(); channel++) {
      if (isNamed(recording.roleOf(channel), role)) {
        return channel;
      }
    }
    return null;
  }

  /** A channel's role comes before a transcript's speaker of the same name. */
  private Optional<Predicate<Hit>> lookUp(String role) {
    if (channelOf(role) != null) {
      return Optional.of(hit -> isNamed(recording.roleOf(hit.channel()), role));
    }
    boolean isSpeaker =
        recording.hearings().stream().anyMatch(one -> one.model().startsWith(ProfileKey.IMPORTED))
            && IntStream.rangeClosed(1, recording.channels())
                .anyMatch(
                    channel ->
                        tokens(channel, Stretch.ALL)
                            .anyMatch(token -> isNamed(token.getSpeaker(), role)));
    return isSpeaker ? Optional.of(hit -> isSpokenBy(hit, role)) : Optional.empty();
  }

  /** A phrase that one speaker begins and another ends is the one's who said most of it. */
  private boolean isSpokenBy(Hit hit, String speaker) {
    return tokens(hit.channel(), hit.stretch())
            .filter(token -> token.getEnd() > hit.start() && token.getStart() < hit.end())
            .mapToInt(token -> isNamed(token.getSpeaker(), speaker) ? 1 : -1)
            .sum()
        > 0;
  }

  private Stream<TimedToken> tokens(int channel, Stretch stretch) {
    return catalog
        .transcripts(recording.id(), recording.generation(), channel, stretch)
        .flatMap(event -> ((Transcript) event.getBody()).getTokens().stream());
  }

  private static boolean isNamed(@Nullable String name, String key) {
    return name != null && RecordingContext.roleKey(name).equals(key);
  }
}
