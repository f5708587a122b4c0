package io.earshot.query.verify;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.query.PhraseKey;
import io.earshot.query.Rescoring;
import io.earshot.schemas.Mark;
import io.earshot.schemas.MarkedOccurrence;
import io.earshot.schemas.MarkedSound;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import io.earshot.search.logic.Expression;
import io.earshot.search.scoring.Feature;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks up marks by phrase and team. A team is an API key's set of labels; all keys without labels
 * form one team. Thread-safe.
 */
public final class MarkIndex {
  private record Known(long version, Map<String, List<Mark>> byPhrase) {}

  private record Track(String recording, int channel) {}

  private final ConfigurationTopic.Table<Mark> table;
  private volatile Known known = new Known(-1, Map.of());

  /** Keyed by the mark's identity, so that only new marks are parsed after a change. */
  private final Cache<Mark, List<String>> keys = Caffeine.newBuilder().weakKeys().build();

  /** Follows changes to the table. */
  public MarkIndex(ConfigurationTopic.Table<Mark> table) {
    this.table = table;
  }

  /** The team that gave a mark; null if that is not known. */
  public static @Nullable Map<String, String> teamOf(Mark mark) {
    MarkedSound sound = mark.getSound();
    return mark.getOccurrence() == null && sound != null ? sound.getLabels() : mark.getTeam();
  }

  /** Whether a mark applies to a team. */
  public static boolean holdsFor(Mark mark, Map<String, String> team) {
    Map<String, String> owner = teamOf(mark);
    return owner == null ? !mark.getDroppedBy().contains(team) : owner.equals(team);
  }

  /** The keys of the phrases that a mark may be on: one, once its occurrence is known. */
  public List<String> phrasesOf(Mark mark) {
    return keys.get(
        mark,
        unseen ->
            mark.getOccurrence() != null
                ? List.of(PhraseKey.of(mark.getOccurrence().getPhrase()))
                : keysOf(Expression.parse(mark.getQuery())));
  }

  /** The keys of a query's phrases. */
  public static List<String> keysOf(Expression query) {
    return query.phrases().stream().map(phrase -> PhraseKey.of(phrase.text())).distinct().toList();
  }

  /** A team's marks on a phrase, the latest first. */
  public Stream<Mark> on(String phrase, Map<String, String> team) {
    return byPhrase().getOrDefault(PhraseKey.of(phrase), List.of()).stream()
        .filter(mark -> holdsFor(mark, team));
  }

  /**
   * A team's marks on a query's phrases, as rescorings. Of several at one place, the latest wins.
   */
  public List<Rescoring> verdicts(Expression query, Map<String, String> team) {
    return verdicts(query, team, id -> true);
  }

  /** A team's marks on a query's phrases in one recording. */
  public List<Rescoring> verdicts(
      Expression query, Map<String, String> team, RecordingStatus recording) {
    return verdicts(query, team, recording.id()::equals).stream()
        .flatMap(verdict -> verdict.in(recording).stream())
        .toList();
  }

  private List<Rescoring> verdicts(
      Expression query, Map<String, String> team, Predicate<String> recordings) {
    Map<String, String> typed = new HashMap<>();
    query
        .phrases()
        .forEach(phrase -> typed.putIfAbsent(PhraseKey.of(phrase.text()), phrase.text()));
    return typed.values().stream().flatMap(phrase -> verdicts(phrase, team, recordings)).toList();
  }

  private Stream<Rescoring> verdicts(
      String phrase, Map<String, String> team, Predicate<String> recordings) {
    Map<Track, List<Rescoring>> byTrack = new HashMap<>();
    String key = PhraseKey.of(phrase);
    for (Mark mark :
        on(phrase, team)
            .filter(
                each ->
                    each.getOccurrence() != null
                        && recordings.test(each.getOccurrence().getRecording()))
            .toList()) {
      Rescoring verdict = verdictOf(mark, phrase, key);
      Hit hit = verdict.hit();
      List<Rescoring> later =
          byTrack.computeIfAbsent(
              new Track(hit.recording(), hit.channel()), none -> new ArrayList<>());
      if (later.stream().noneMatch(other -> other.covers(hit.start(), hit.end()))) {
        later.add(verdict);
      }
    }
    return byTrack.values().stream().flatMap(Collection::stream);
  }

  /** A mark as a rescoring. Its occurrence must be known. */
  public static Rescoring verdictOf(Mark mark) {
    String phrase = mark.getOccurrence().getPhrase();
    return verdictOf(mark, phrase, PhraseKey.of(phrase));
  }

  private static Rescoring verdictOf(Mark mark, String phrase, String key) {
    MarkedOccurrence at = mark.getOccurrence();
    double score = mark.getRight() ? 1 : 0;
    float[] features = new float[Feature.COUNT];
    for (Feature feature : Feature.values()) {
      features[feature.ordinal()] =
          mark.getParts().getOrDefault(feature.name().toLowerCase(Locale.ROOT), 0f);
    }
    var why =
        new Explanation(
            phrase, at.getPhones(), at.getHeard(), at.getHeardWords(), score, features, false);
    var hit =
        new Hit(
            at.getRecording(),
            at.getGeneration(),
            at.getChannel(),
            at.getStart(),
            at.getEnd(),
            score,
            "",
            why,
            null,
            null);
    return new Rescoring(key, hit, Rescoring.Source.MARK, at.getAudio());
  }

  private Map<String, List<Mark>> byPhrase() {
    long now = table.version();
    Known last = known;
    if (last.version != now) {
      Map<String, List<Mark>> byPhrase = new HashMap<>();
      for (Mark mark :
          table.all().stream().sorted(Comparator.comparing(Mark::getAt).reversed()).toList()) {
        phrasesOf(mark)
            .forEach(key -> byPhrase.computeIfAbsent(key, unseen -> new ArrayList<>()).add(mark));
      }
      last = new Known(now, byPhrase);
      known = last;
    }
    return last.byPhrase;
  }
}
