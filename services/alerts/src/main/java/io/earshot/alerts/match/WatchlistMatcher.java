package io.earshot.alerts.match;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.ChannelCounts;
import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Lane;
import io.earshot.query.partition.PartitionSearch;
import io.earshot.query.partition.Rescorings;
import io.earshot.query.partition.StoredContext;
import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertOutcome;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.WatchedName;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import io.earshot.search.index.Excerpt;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Applies the watchlists to one new transcript record, after it has been indexed. */
public final class WatchlistMatcher {
  /** Live segments are indexed nearly in order: none is overtaken by more samples than this. */
  private static final long MAX_DISORDER = 6L * Segment.SAMPLE_RATE;

  /** Another model may place the same word this many samples away. */
  private static final long MAX_SHIFT = Segment.SAMPLE_RATE * 3L / 10;

  private final Rules rules;
  private final Catalog catalog;
  private final AlertLedger ledger;
  private final HeldAlerts held;
  private final RecordingStatus recording;
  private final List<Alert> alerts = new ArrayList<>();
  private final List<AlertOutcome> outcomes = new ArrayList<>();
  private long shift;

  /** Whether the record is of live audio that has drafts. */
  private boolean isDrafted;

  public WatchlistMatcher(
      Rules rules, Catalog catalog, HeldAlerts held, RecordingStatus recording) {
    this.held = held;
    this.rules = rules;
    this.catalog = catalog;
    this.recording = recording;
    ledger = new AlertLedger(catalog.store());
  }

  /** The alerts that the record raises. */
  public List<Alert> match(Lane lane, TranscriptRecord event) {
    if (event.getBody() instanceof Transcript transcript) {
      shift = ChannelCounts.isRevision(event) ? MAX_SHIFT : 0;
      isDrafted = ChannelCounts.isDraft(transcript) || ChannelCounts.followsDrafts(transcript);
      SegmentSpan span = transcript.getSpan();
      Place place =
          place(event.getChannel(), new Stretch(span.getOwnedStart(), span.getOwnedEnd()));
      // A revision of audio indexed before the list was added raises no alert for that list.
      rules.phraseHits(catalog.postings(), place).stream()
          .filter(
              found ->
                  !ChannelCounts.isRevision(event)
                      || found.rule().list().getAddedAt().toEpochMilli() <= recording.indexedAt())
          .forEach(this::consider);
      if (ChannelCounts.isDraft(transcript)) {
        // What a draft lacks may still have been said.
        return alerts;
      }
      if (isDrafted) {
        ledger
            .withdraw(
                place(event.getChannel(), new Stretch(span.getPreviousEnd(), span.getOwnedEnd())))
            .forEach(id -> outcomes.add(new AlertOutcome(id, null)));
        return catchUpTo(
            recording.state() == RecordingStatus.State.INDEXED
                ? Stretch.ALL.end()
                : Math.min(indexedUpTo(lane), span.getOwnedEnd()));
      }
    }
    return catchUp(lane);
  }

  /** The earlier alerts that it has confirmed or withdrawn. */
  public List<AlertOutcome> outcomes() {
    return outcomes;
  }

  /** Evaluates the rules that were waiting for more audio, and returns all alerts raised. */
  public List<Alert> catchUp(Lane lane) {
    return catchUpTo(indexedUpTo(lane));
  }

  private List<Alert> catchUpTo(long indexedUpTo) {
    for (AlertLedger.Deferred due :
        ledger.takeDue(recording.id(), recording.generation(), indexedUpTo)) {
      rules
          .rule(due.rule())
          .ifPresent(rule -> evaluate(rule, due.around(), indexedUpTo - rule.reach()));
    }
    if (recording.state() == RecordingStatus.State.INDEXED) {
      new EndedRecording(rules, catalog, recording).judge().forEach(this::apply);
    }
    return alerts;
  }

  /** Raises what the rule says, and withdraws what it said with other roles or other words. */
  private void apply(EndedRecording.Judgement judgement) {
    Rule rule = judgement.rule();
    List<Hit> standing = new ArrayList<>(judgement.hits());
    standing.removeIf(hit -> !scoresEnough(rule, hit));
    standing.stream()
        .filter(hit -> !judgement.marked().contains(hit))
        .forEach(hit -> raise(rule, hit));
    Hit absence = judgement.absence();
    if (absence != null) {
      raiseAbsence(rule, absence);
      standing.add(absence);
    }
    ledger
        .withdrawAllBut(rule.id(), recording, standing, MAX_SHIFT)
        .forEach(id -> outcomes.add(new AlertOutcome(id, null)));
  }

  /** The sample up to which the index is complete. A file's segments arrive in any order. */
  private long indexedUpTo(Lane lane) {
    if (recording.state() == RecordingStatus.State.INDEXED) {
      return Stretch.ALL.end();
    }
    long done = Math.round(recording.progress() * Segment.SAMPLE_RATE);
    return lane == Lane.LIVE ? Math.max(0, done - MAX_DISORDER) : 0;
  }

  private void consider(Rules.PhraseHit found) {
    Rule rule = found.rule();
    Hit hit = found.hit();
    Filter filter = Filter.of(rule.list());
    if (!filter.admits(recording)
        || !filter.admitsChannel(hit.channel())
        || !filter.admitsLanguage(hit.language())) {
      return;
    }
    if (rule.isPlain()) {
      // A hit that someone has marked is already known, so it raises no alert.
      if (!new Rescorings(rules.verdicts(rule, recording))
          .replaces(Objects.requireNonNull(hit.explanation()).phrase(), hit)) {
        raise(rule, hit);
      }
    } else if (rule.expression().negates()) {
      if (!isInDraft(hit)) {
        ledger.defer(rule.id(), hit, hit.end() + rule.reach());
      }
    } else {
      evaluate(rule, new Stretch(hit.start(), hit.end()), Stretch.ALL.end());
    }
  }

  /** Raises the rule's hits that a phrase found here may affect, if they end by {@code last}. */
  private void evaluate(Rule rule, Stretch around, long last) {
    Filter filter = Filter.of(rule.list());
    Stretch affected = widened(around, rule.reach());
    Map<String, List<Hit>> said = new HashMap<>();
    for (int channel = 1; channel <= recording.channels(); channel++) {
      if (filter.admitsChannel(channel)) {
        var excerpt =
            new Excerpt(catalog.postings(), place(channel, widened(affected, rule.reach())));
        rule.phrases()
            .forEach(
                (text, query) ->
                    said.computeIfAbsent(text, unseen -> new ArrayList<>())
                        .addAll(
                            rules.searcher().searchAll(query, excerpt, PartitionSearch.MIN_SCORE)));
      }
    }
    said.values().forEach(hits -> hits.removeIf(hit -> !filter.admitsLanguage(hit.language())));
    var marks = new Rescorings(rules.verdicts(rule, recording));
    said.replaceAll(marks::applied);
    var context = new StoredContext(recording, filter, catalog);
    if (recording.warnings().isEmpty()) {
      // The rule has waited for its audio, so only a hole that is warned of can be near.
      context.setUnindexed(List.of());
    }
    for (Hit hit : rule.scorer(said, context).hits(rule.expression())) {
      String phrase = Objects.requireNonNull(hit.explanation()).phrase();
      if (!marks.replaces(phrase, hit)
          && hit.end() <= last
          && affected.overlaps(new Stretch(hit.start(), hit.end()))) {
        raise(rule, hit);
      }
    }
  }

  private static boolean awaitsSecondPass(Rule rule, Hit hit) {
    return (rule.list().getVerify() || rule.hasTemplates())
        && !Objects.requireNonNull(hit.explanation()).careful();
  }

  private static boolean scoresEnough(Rule rule, Hit hit) {
    return hit.score()
        >= (awaitsSecondPass(rule, hit) ? rule.minCandidateScore() : rule.list().getMinScore());
  }

  private void raise(Rule rule, Hit hit) {
    if (!scoresEnough(rule, hit)) {
      return;
    }
    Explanation why = Objects.requireNonNull(hit.explanation());
    boolean waits = awaitsSecondPass(rule, hit);
    boolean isDraft = isInDraft(hit);
    // One that is to be verified, or that says what was not said, waits for the text.
    if (isDraft && (waits || rule.expression().negates())) {
      return;
    }
    ledger
        .raise(rule.id(), hit, shift, isDraft)
        .ifPresent(
            entry -> {
              Alert alert = alert(entry.id(), rule, hit);
              alert.setDraft(isDraft || entry.confirms());
              if (entry.confirms()) {
                outcomes.add(new AlertOutcome(entry.id(), alert));
              } else if (waits) {
                held.hold(rule.id(), alert, why);
              } else {
                alerts.add(alert);
              }
            });
  }

  private boolean isInDraft(Hit hit) {
    long middle = (hit.start() + hit.end()) / 2;
    var place = new Stretch(middle, middle + 1);
    return isDrafted
        && catalog
            .transcripts(hit.recording(), hit.generation(), hit.channel(), place)
            .map(event -> (Transcript) event.getBody())
            .filter(
                transcript ->
                    transcript.getSpan().getPreviousEnd() <= middle
                        && middle < transcript.getSpan().getOwnedEnd())
            .anyMatch(ChannelCounts::isDraft);
  }

  /** Such an alert has no words to verify. */
  private void raiseAbsence(Rule rule, Hit place) {
    ledger
        .raiseAbsence(rule.id(), place)
        .ifPresent(
            entry -> {
              Alert alert =
                  Alert.newBuilder(alert(entry.id(), rule, place))
                      .setAbsent(true)
                      .setVerified(false)
                      .setText("The recording ended without it.")
                      .build();
              if (entry.confirms()) {
                outcomes.add(new AlertOutcome(entry.id(), alert));
              } else {
                alerts.add(alert);
              }
            });
  }

  private Alert alert(String id, Rule rule, Hit hit) {
    Long time = Filter.timeAt(Filter.began(recording), hit.start());
    Optional<WatchedName> name = rules.nameOf(rule);
    Explanation why = hit.explanation();
    MatchPlace match = why == null ? MatchPlace.NONE : MatchPlace.of(hit, catalog);
    return Alert.newBuilder()
        .setId(id)
        .setWatchlist(rule.list().getId())
        .setQuery(rule.query())
        .setName(name.map(WatchedName::getName).orElse(null))
        .setNameLabels(name.map(WatchedName::getLabels).orElse(Map.of()))
        .setPhrase(why == null ? null : why.phrase())
        .setMatchStart(match.start())
        .setMatchEnd(match.end())
        .setRecording(hit.recording())
        .setGeneration(hit.generation())
        .setChannel(hit.channel())
        .setStart(hit.start())
        .setEnd(hit.end())
        .setScore(hit.score())
        .setSaid(hit.said())
        .setText(hit.text())
        .setLanguage(hit.language())
        .setFeed(recording.feed())
        .setTime(time == null ? null : Instant.ofEpochMilli(time))
        .setLabels(recording.labels())
        .setRaisedAt(Instant.now())
        .setVerified(rule.list().getVerify())
        .build();
  }

  private Place place(int channel, Stretch stretch) {
    return new Place(
        recording.id(), recording.generation(), channel, stretch.start(), stretch.end());
  }

  private static Stretch widened(Stretch stretch, long samples) {
    return new Stretch(Math.max(0, stretch.start() - samples), stretch.end() + samples);
  }
}
