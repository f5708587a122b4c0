package io.earshot.server.marks;

import io.earshot.alerts.match.Rule;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.query.Index;
import io.earshot.query.IndexUnavailableException;
import io.earshot.query.PhraseKey;
import io.earshot.query.Rescoring;
import io.earshot.query.verify.MarkIndex;
import io.earshot.query.verify.TemplatePass;
import io.earshot.schemas.Mark;
import io.earshot.schemas.MarkedOccurrence;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import io.earshot.search.logic.Expression;
import io.earshot.server.access.Caller;
import io.earshot.server.hits.HitId;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** Each team's verdicts on hits, stored with the hit's score features and its audio. */
public final class Marks {
  // The limits are for each team, so that no team can use up another's.
  private static final int MAX_MARKS = 50_000;
  private static final int MAX_SOUNDS = 5000;
  private static final int MAX_SOUNDS_OF_A_KIND = 10;

  private final Index index;
  private final ConfigurationTopic.Table<Mark> table;
  private final TemplatePass templates;
  private final Runnable changed;
  private final MarkIndex markIndex;
  private final MarkReconciler reconciler;

  /** {@code changed} runs when a term may have gained or lost its templates. */
  public Marks(
      Index index, ConfigurationTopic.Table<Mark> table, TemplatePass templates, Runnable changed) {
    this.index = index;
    this.table = table;
    this.templates = templates;
    this.changed = changed;
    markIndex = new MarkIndex(table);
    reconciler = new MarkReconciler(index, table, changed);
  }

  public MarkReconciler reconciler() {
    return reconciler;
  }

  /** A team's verdicts on a query's phrases. */
  public List<Rescoring> verdicts(Expression query, Map<String, String> team) {
    try {
      query.phrases().stream()
          .flatMap(phrase -> markIndex.on(phrase.text(), team))
          .filter(mark -> mark.getOccurrence() == null)
          .map(mark -> HitId.parse(mark.getHit()).recording())
          .distinct()
          .forEach(reconciler::check);
    } catch (IndexUnavailableException e) {
      throw new Problem(
          503, "the marks need a part of the index that is not answering; try again shortly");
    }
    return markIndex.verdicts(query, team);
  }

  /** A team's verdicts on a query's phrases in one recording. */
  public List<Rescoring> verdicts(Expression query, Map<String, String> team, String recording) {
    List<Mark> own =
        table.under(HitId.prefixOf(recording)).values().stream().filter(isOf(team, query)).toList();
    if (own.stream().anyMatch(mark -> mark.getOccurrence() == null)) {
      reconciler.check(recording);
    }
    return own.isEmpty()
        ? List.of()
        : index
            .status(recording)
            .map(now -> markIndex.verdicts(query, team, now))
            .orElse(List.of());
  }

  /** Every team's marks, on the phrases of a query or on all. */
  Stream<Mark> ofAllTeams(@Nullable Expression query) {
    return table.all().stream().filter(isOn(query));
  }

  /** One team's marks, on the phrases of a query or on all. */
  public Stream<Mark> of(Map<String, String> team, @Nullable Expression query) {
    return table.all().stream().filter(isOf(team, query));
  }

  /**
   * Stores a verdict, replacing the team's earlier ones. "Right" marks the best phrase at the
   * place. "Wrong" marks every phrase of the query found there, or the next best would appear
   * instead.
   */
  Mark store(HitId id, String query, boolean right, Caller caller)
      throws IOException, InterruptedException {
    Map<String, String> team = caller.labels();
    reconciler.check(id.recording());
    Map<String, Mark> earlier = at(id, isOf(team, Expression.parse(query)));
    if (earlier.isEmpty() && of(team, null).count() >= MAX_MARKS) {
      throw new Problem(400, "a team may have at most " + MAX_MARKS + " marks; remove some");
    }
    RecordingStatus recording = index.status(id.recording()).orElseThrow(Marks::noHit);
    List<Hit> found = occurrences(id, query, recording, earlier);
    List<Mark> stored = new ArrayList<>();
    for (Hit hit : right ? found.subList(0, 1) : found) {
      Explanation why = Objects.requireNonNull(hit.explanation());
      MarkedOccurrence occurrence = HitLookup.stored(hit, recording);
      var mark =
          new Mark(
              id.toString(),
              query,
              right,
              why.score(),
              why.parts(),
              Instant.now(),
              null,
              occurrence,
              team,
              List.of(),
              caller.name());
      addSound(mark, recording, team);
      String key = id + "/" + digest(team, PhraseKey.of(why.phrase()));
      table.put(key, mark);
      earlier.remove(key);
      stored.add(mark);
    }
    earlier.forEach((key, mark) -> drop(key, mark, team));
    // A concurrent deletion has not seen these marks.
    reconciler.check(id.recording());
    changed.run();
    return stored.get(0);
  }

  /** Removes a team's marks on a hit: those on the phrases of a query, or all. */
  void remove(HitId id, @Nullable Expression query, Map<String, String> team) {
    reconciler.check(id.recording());
    Map<String, Mark> own = at(id, isOf(team, query));
    if (own.isEmpty() && team.isEmpty() && !at(id, isOn(query)).isEmpty()) {
      throw new Problem(
          403, "the mark is another team's; remove it with a key that has that team's labels");
    }
    own.forEach((key, mark) -> drop(key, mark, team));
    changed.run();
  }

  /** Cuts audio for those of a team's marks in a recording that have none. */
  void cutSounds(RecordingStatus recording, Map<String, String> team)
      throws IOException, InterruptedException {
    reconciler.check(recording.id());
    for (Map.Entry<String, Mark> entry : table.under(HitId.prefixOf(recording.id())).entrySet()) {
      Mark mark = entry.getValue();
      if (mark.getSound() == null
          && mark.getOccurrence() != null
          && MarkIndex.holdsFor(mark, team)) {
        Mark cut = Mark.newBuilder(mark).build();
        addSound(cut, recording, team);
        if (cut.getSound() != null && table.get(entry.getKey()).equals(Optional.of(mark))) {
          table.put(entry.getKey(), cut);
        }
      }
    }
    reconciler.check(recording.id());
    changed.run();
  }

  /**
   * The query's occurrences at the start time nearest to the id, best first. Throws a 404 if none.
   */
  private List<Hit> occurrences(
      HitId id, String query, RecordingStatus recording, Map<String, Mark> earlier) {
    List<Hit> near = new ArrayList<>();
    Rule.sought(Expression.parse(query))
        .distinct()
        .forEach(phrase -> near.addAll(new HitLookup(index).near(id, phrase, recording)));
    if (near.isEmpty()) {
      // A hit that is marked right is shown even if the index no longer finds it.
      earlier.values().stream()
          .filter(mark -> mark.getOccurrence() != null)
          .forEach(
              mark ->
                  MarkIndex.verdictOf(mark)
                      .in(recording)
                      .ifPresent(
                          verdict -> near.add(verdict.hit().withPhraseScore(mark.getScore()))));
    }
    near.sort(HitLookup.nearest(id));
    long start = near.stream().findFirst().orElseThrow(Marks::noHit).start();
    return near.stream().filter(hit -> hit.start() == start).toList();
  }

  private Predicate<Mark> isOf(Map<String, String> team, @Nullable Expression query) {
    return isOn(query).and(mark -> MarkIndex.holdsFor(mark, team));
  }

  private Predicate<Mark> isOn(@Nullable Expression query) {
    List<String> phrases = query == null ? null : MarkIndex.keysOf(query);
    return mark -> phrases == null || !Collections.disjoint(phrases, markIndex.phrasesOf(mark));
  }

  /** The wanted marks on a hit, by their keys. */
  private Map<String, Mark> at(HitId id, Predicate<Mark> wanted) {
    Map<String, Mark> found = table.under(HitId.prefixOf(id.recording()) + id.channel() + ".");
    found.values().removeIf(mark -> !wanted.test(mark) || !isAt(mark, id));
    return found;
  }

  private static boolean isAt(Mark mark, HitId id) {
    MarkedOccurrence at = mark.getOccurrence();
    long apart = HitLookup.TOLERANCE_MILLIS * HitLookup.SAMPLES_PER_MILLISECOND;
    return mark.getHit().equals(id.toString())
        || (at != null
            && Math.abs(at.getStart() - id.millis() * HitLookup.SAMPLES_PER_MILLISECOND)
                < Math.min(apart, (at.getEnd() - at.getStart()) / 2));
  }

  /**
   * A mark of no known team is only hidden from this team. A key without labels removes it for all.
   */
  private void drop(String key, Mark mark, Map<String, String> team) {
    if (MarkIndex.teamOf(mark) != null || team.isEmpty()) {
      table.remove(key);
    } else {
      List<Map<String, String>> teams = new ArrayList<>(mark.getDroppedBy());
      teams.add(team);
      table.put(key, Mark.newBuilder(mark).setDroppedBy(teams).build());
    }
  }

  private void addSound(Mark mark, RecordingStatus recording, Map<String, String> team)
      throws IOException, InterruptedException {
    String phrase = mark.getOccurrence().getPhrase();
    Map<String, List<Mark>> all = templates.marked(team);
    long alike =
        all.getOrDefault(PhraseKey.of(phrase), List.of()).stream()
            .filter(
                other ->
                    other.getRight() == mark.getRight() && !other.getHit().equals(mark.getHit()))
            .count();
    Optional<Rescoring> verdict = MarkIndex.verdictOf(mark).in(recording);
    if (verdict.isPresent()
        && alike < MAX_SOUNDS_OF_A_KIND
        && all.values().stream().mapToInt(List::size).sum() < MAX_SOUNDS) {
      mark.setSound(templates.cut(phrase, verdict.get().hit(), recording, team).orElse(null));
    }
  }

  private static String digest(Map<String, String> team, String phrase) throws IOException {
    return DigestUtils.sha256Hex(
        Json.MAPPER.writeValueAsBytes(List.of(new TreeMap<>(team), phrase)));
  }

  private static Problem noHit() {
    return new Problem(404, "the query has no hit at that place; search again");
  }
}
