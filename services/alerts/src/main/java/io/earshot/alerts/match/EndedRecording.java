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
import java.util.function.BiConsumer;

/** Judges the rules that wait for a recording's end, on all of it. */
record EndedRecording(Rules rules, Catalog catalog, RecordingStatus recording) {
  /** So much of a channel is held in memory at once. */
  private static final long BLOCK_SAMPLES = 600L * Segment.SAMPLE_RATE;

  /** How much of a recording's end stands for something that was never said. */
  private static final long END_SAMPLES = 10L * Segment.SAMPLE_RATE;

  /**
   * Shows the rules' hits, whatever their scores. An undecided recording has none.
   *
   * @param absent is shown a rule that holds although none of its phrases was said, with the place
   *     to listen to
   */
  void judge(BiConsumer<Rule, Hit> said, BiConsumer<Rule, Hit> absent) {
    List<Rule> own =
        rules.atEnd().stream()
            .filter(rule -> rule.list().getAddedAt().toEpochMilli() <= recording.indexedAt())
            .filter(rule -> Filter.of(rule.list()).admits(recording))
            .toList();
    if (own.isEmpty()) {
      return;
    }
    Map<String, List<Hit>> occurrences = search(own);
    own.forEach(rule -> judge(rule, occurrences, said, absent));
  }

  private void judge(
      Rule rule,
      Map<String, List<Hit>> all,
      BiConsumer<Rule, Hit> said,
      BiConsumer<Rule, Hit> absent) {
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
    Long window = expression.needsSpeech() ? Long.valueOf(rule.window()) : null;
    var scorer = ExpressionScorer.certain(occurrences, context, window);
    List<Hit> hits = scorer.hits(expression);
    hits.stream()
        .filter(hit -> !marks.replaces(Objects.requireNonNull(hit.explanation()).phrase(), hit))
        .forEach(hit -> said.accept(rule, hit));
    double minScore = rule.list().getMinScore();
    if (!expression.needsSpeech()
        && scorer.score(expression) >= minScore
        && hits.stream().noneMatch(hit -> hit.score() >= minScore)) {
      absent.accept(rule, expectedPlace(rule, context).withScore(scorer.score(expression)));
    }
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
        recording.language());
  }

  private long length() {
    return Math.round(Objects.requireNonNullElse(recording.duration(), 0.0) * Segment.SAMPLE_RATE);
  }
}
