package io.earshot.alerts.match;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingStatus;
import io.earshot.query.partition.PartitionSearch;
import io.earshot.query.partition.Rescorings;
import io.earshot.query.partition.StoredContext;
import io.earshot.search.Hit;
import io.earshot.search.Query;
import io.earshot.search.index.Excerpt;
import io.earshot.search.lattice.Place;
import io.earshot.search.logic.Expression;
import io.earshot.search.logic.ExpressionScorer;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Judges rules on all of a recording, when it ends and whenever it changes after that. */
record EndedRecording(Rules rules, Catalog catalog, RecordingStatus recording) {
  /** So much of a channel is held in memory at once. */
  private static final long BLOCK_SAMPLES = 600L * Segment.SAMPLE_RATE;

  /** How much of a recording's end stands for something that was never said. */
  private static final long END_SAMPLES = 10L * Segment.SAMPLE_RATE;

  /**
   * What a rule says of the recording. Of an undecided one, it says nothing.
   *
   * @param hits whatever their scores
   * @param marked those of the hits that someone has marked
   * @param absence the place to listen to, if the rule holds although none of its phrases was said
   */
  record Judgement(Rule rule, List<Hit> hits, List<Hit> marked, @Nullable Hit absence) {}

  List<Judgement> judge() {
    List<Rule> own =
        rules.atEndOf(recording).stream()
            .filter(rule -> rule.list().getAddedAt().toEpochMilli() <= recording.indexedAt())
            .filter(rule -> Filter.of(rule.list()).admits(recording))
            .toList();
    if (own.isEmpty()) {
      return List.of();
    }
    Map<String, List<Hit>> occurrences = search(own);
    return own.stream().map(rule -> judge(rule, occurrences)).toList();
  }

  private Judgement judge(Rule rule, Map<String, List<Hit>> all) {
    Filter filter = Filter.of(rule.list());
    var marks = new Rescorings(rules.verdicts(rule, recording));
    Map<String, List<Hit>> occurrences = new HashMap<>();
    for (String phrase : rule.phrases().keySet()) {
      List<Hit> seen = new ArrayList<>(all.getOrDefault(phrase, List.of()));
      seen.removeIf(
          hit -> !filter.admitsChannel(hit.channel()) || !filter.admitsLanguage(hit.language()));
      occurrences.put(phrase, marks.applied(phrase, seen));
    }
    Expression expression = rule.expression();
    var context = new StoredContext(recording, filter, catalog);
    ExpressionScorer scorer = rule.scorer(occurrences, context);
    List<Hit> hits = scorer.hits(expression);
    List<Hit> marked =
        hits.stream()
            .filter(hit -> marks.replaces(Objects.requireNonNull(hit.explanation()).phrase(), hit))
            .toList();
    double minScore = rule.list().getMinScore();
    boolean isAbsent =
        !expression.needsSpeech()
            && scorer.score(expression) >= minScore
            && hits.stream().noneMatch(hit -> hit.score() >= minScore);
    return new Judgement(
        rule,
        hits,
        marked,
        isAbsent ? expectedPlace(rule, context).withScore(scorer.score(expression)) : null);
  }

  private Map<String, List<Hit>> search(List<Rule> own) {
    Map<String, Query> phrases = new HashMap<>();
    own.forEach(rule -> phrases.putAll(rule.phrases()));
    Map<String, List<Hit>> found = new HashMap<>();
    for (int channel = 1; channel <= recording.channels(); channel++) {
      for (long start = 0; start < length(); start += BLOCK_SAMPLES) {
        // The blocks overlap, so that each phrase is whole in one of them.
        long end = start + BLOCK_SAMPLES + Catalog.MAX_HIT_SAMPLES;
        var block =
            new Excerpt(
                catalog.postings(),
                new Place(recording.id(), recording.generation(), channel, start, end));
        phrases.forEach(
            (text, query) ->
                found
                    .computeIfAbsent(text, unseen -> new ArrayList<>())
                    .addAll(rules.searcher().searchAll(query, block, PartitionSearch.MIN_SCORE)));
      }
    }
    return found;
  }

  /** Where the first phrase with BY, FIRST or LAST should have been; else the recording's end. */
  private Hit expectedPlace(Rule rule, StoredContext context) {
    Optional<Expression.Restricted> phrase =
        rule.expression()
            .parts()
            .filter(Expression.Restricted.class::isInstance)
            .map(Expression.Restricted.class::cast)
            .findFirst();
    Optional<Long> first = phrase.map(Expression.Restricted::first);
    long last = phrase.map(Expression.Restricted::last).orElse(END_SAMPLES);
    int channel =
        phrase
            .map(Expression.Restricted::role)
            .map(context::channelOf)
            .orElse(Objects.requireNonNullElse(rule.list().getChannel(), 1));
    return new Hit(
        recording.id(),
        recording.generation(),
        channel,
        first.isPresent() ? 0 : Math.max(0, length() - last),
        Math.min(length(), first.orElse(length())),
        0,
        "",
        null,
        recording.language(),
        null);
  }

  private long length() {
    return Math.round(Objects.requireNonNullElse(recording.duration(), 0.0) * Segment.SAMPLE_RATE);
  }
}
