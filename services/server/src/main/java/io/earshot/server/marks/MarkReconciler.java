package io.earshot.server.marks;

import io.earshot.alerts.match.Rule;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.detectors.examples.ExampleScorer;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.language.QueryException;
import io.earshot.query.Index;
import io.earshot.query.Rescoring;
import io.earshot.query.verify.MarkIndex;
import io.earshot.schemas.Mark;
import io.earshot.schemas.MarkedOccurrence;
import io.earshot.schemas.MarkedSound;
import io.earshot.search.Hit;
import io.earshot.search.logic.Expression;
import io.earshot.server.hits.HitId;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Keeps the marks consistent with the index. It compares them with the index, not with requests, so
 * an interrupted deletion still removes its marks and their audio.
 */
public final class MarkReconciler {
  public static final Duration INTERVAL = Duration.ofSeconds(3);
  private static final int MAX_RECORDINGS_AT_ONCE = 200;

  private final Index index;
  private final ConfigurationTopic.Table<Mark> table;
  private final Runnable changed;
  private String sweptTo = "";

  /** {@code changed} runs when a term may have lost its templates. */
  MarkReconciler(Index index, ConfigurationTopic.Table<Mark> table, Runnable changed) {
    this.index = index;
    this.table = table;
    this.changed = changed;
  }

  /** Checks the next few recordings that have marks. Not thread-safe. */
  public void sweep() {
    List<String> next =
        table.all().stream()
            .map(mark -> mark.getHit().substring(0, mark.getHit().indexOf('.') + 1))
            .filter(prefix -> prefix.compareTo(sweptTo) > 0)
            .distinct()
            .limit(MAX_RECORDINGS_AT_ONCE)
            .toList();
    for (String prefix : next) {
      // Advance first, so that a recording that fails does not block the others.
      sweptTo = prefix;
      check(HitId.parse(prefix + "1.0").recording());
    }
    if (next.size() < MAX_RECORDINGS_AT_ONCE) {
      sweptTo = "";
    }
  }

  /** Removes a recording's marks whose audio is gone, and fills in missing occurrences. */
  public void check(String id) {
    // Read the marks first, so that none is newer than the status that it is checked against.
    var marks = table.under(HitId.prefixOf(id));
    Optional<RecordingStatus> recording = marks.isEmpty() ? Optional.empty() : index.status(id);
    recording.ifPresent(
        now ->
            marks.forEach(
                (key, mark) -> {
                  Optional<Mark> kept = completed(mark, now).flatMap(whole -> kept(whole, now));
                  if (!kept.equals(Optional.of(mark)) && table.get(key).equals(Optional.of(mark))) {
                    kept.ifPresentOrElse(left -> table.put(key, left), () -> table.remove(key));
                    changed.run();
                  }
                }));
  }

  private static Optional<Mark> kept(Mark mark, RecordingStatus now) {
    Rescoring verdict = MarkIndex.verdictOf(mark);
    if (now.generation() < verdict.hit().generation() || isBeingIndexedAgain(verdict, now)) {
      return Optional.of(mark);
    } else if (verdict.in(now).isEmpty()) {
      return Optional.empty();
    }
    MarkedSound sound = mark.getSound();
    boolean holdsErased =
        sound != null
            && now.erased(verdict.hit().channel()).stream()
                .anyMatch(ExampleScorer.windowOf(sound.getStart(), sound.getEnd())::overlaps);
    return Optional.of(holdsErased ? Mark.newBuilder(mark).setSound(null).build() : mark);
  }

  /** Whether the same file is being indexed again; its channel count may not be known yet. */
  private static boolean isBeingIndexedAgain(Rescoring verdict, RecordingStatus now) {
    String audio = verdict.audio();
    RecordingStatus.Claim upload = now.upload();
    return now.generation() > verdict.hit().generation()
        && (now.state() == State.QUEUED || now.state() == State.INDEXING)
        && audio != null
        && upload != null
        && audio.startsWith(upload.sha256());
  }

  /** Looks up the occurrence of a mark that was stored without one; empty if its audio is gone. */
  private Optional<Mark> completed(Mark mark, RecordingStatus now) {
    if (mark.getOccurrence() != null) {
      return Optional.of(mark);
    } else if (now.state() == State.DELETED) {
      return Optional.empty();
    }
    HitId id = HitId.parse(mark.getHit());
    MarkedSound sound = mark.getSound();
    List<String> phrases =
        sound != null
            ? List.of(sound.getPhrase())
            : Rule.sought(Expression.parse(mark.getQuery())).toList();
    Optional<Hit> hit =
        phrases.stream().flatMap(phrase -> near(id, phrase, now)).min(HitLookup.nearest(id));
    RecordingStatus.Claim upload = now.upload();
    if (hit.isEmpty() && upload != null && upload.at() > mark.getAt().toEpochMilli()) {
      return Optional.empty();
    }
    // Without a hit, as after a change of model, the verdict still holds for its place.
    long start = id.millis() * HitLookup.SAMPLES_PER_MILLISECOND;
    long end =
        sound != null
            ? Math.max(start + 1, sound.getEnd())
            : start + HitLookup.TOLERANCE_MILLIS * HitLookup.SAMPLES_PER_MILLISECOND;
    MarkedOccurrence occurrence =
        hit.map(found -> HitLookup.stored(found, now))
            .orElseGet(
                () ->
                    new MarkedOccurrence(
                        phrases.get(0),
                        now.id(),
                        now.generation(),
                        Rescoring.audioOf(now),
                        id.channel(),
                        start,
                        end,
                        "",
                        "",
                        ""));
    return Optional.of(
        Mark.newBuilder(mark).setTeam(MarkIndex.teamOf(mark)).setOccurrence(occurrence).build());
  }

  private Stream<Hit> near(HitId id, String phrase, RecordingStatus recording) {
    try {
      return new HitLookup(index).near(id, phrase, recording).stream();
    } catch (QueryException e) {
      // The current model cannot pronounce it.
      return Stream.empty();
    }
  }
}
