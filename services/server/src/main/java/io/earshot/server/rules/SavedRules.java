package io.earshot.server.rules;

import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.query.Decision;
import io.earshot.query.Index;
import io.earshot.schemas.Review;
import io.earshot.schemas.SavedRule;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Problem;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Stores rules, and people's reviews of the recordings that they judge. */
public record SavedRules(ConfigurationTopic configuration, Index index) {
  /** How often the reviews of deleted recordings are removed. */
  public static final Duration SWEEP_INTERVAL = Duration.ofSeconds(30);

  // The limits are for each team and each rule, so that no team can use up another's.
  private static final int MAX_RULES = 1000;
  private static final int MAX_REVIEWS = 20_000;

  Collection<SavedRule> all() {
    return rules().all();
  }

  List<SavedRule> seenBy(Caller caller) {
    return all().stream().filter(rule -> caller.sees(rule.getOwnerLabels())).toList();
  }

  SavedRule named(String id, Caller caller) {
    return rules()
        .get(id)
        .filter(rule -> caller.sees(rule.getOwnerLabels()))
        .orElseThrow(
            () -> new Problem(404, "no rule has this id; list the rules to see their ids"));
  }

  /** Whether it is new. One that it replaces passes on its owner and its age. */
  synchronized boolean store(SavedRule rule, boolean mayReplace, Caller caller) {
    SavedRule known = rules().get(rule.getId()).orElse(null);
    if (known != null) {
      rule.setOwnerLabels(known.getOwnerLabels());
      rule.setAddedAt(known.getAddedAt());
      if (!caller.sees(known.getOwnerLabels())) {
        throw new Problem(409, "another rule has this id; choose another");
      } else if (!mayReplace && !known.equals(rule)) {
        throw new Problem(409, "another rule has this id; replace it, or choose another id");
      }
    } else if (rules().all().stream()
            .filter(other -> other.getOwnerLabels().equals(caller.labels()))
            .count()
        >= MAX_RULES) {
      throw new Problem(400, "a team may have at most " + MAX_RULES + " rules; remove one");
    }
    rules().put(rule.getId(), rule);
    return known == null;
  }

  synchronized void remove(SavedRule rule) {
    reviews().under(rule.getId() + "/").keySet().forEach(reviews()::remove);
    rules().remove(rule.getId());
  }

  /** By recording. Those that were given for another query are kept, but do not count. */
  Map<String, Review> reviewsOf(SavedRule rule) {
    return reviews().under(rule.getId() + "/").values().stream()
        .filter(review -> review.getQuery().equals(rule.getQuery()))
        .collect(Collectors.toMap(Review::getRecording, review -> review));
  }

  Map<String, Decision> decisionsOn(SavedRule rule) {
    Map<String, Decision> decisions = new HashMap<>();
    reviewsOf(rule)
        .forEach(
            (id, review) ->
                decisions.put(id, new Decision(review.getAudio(), review.getMatches())));
    return decisions;
  }

  /** Whether the review is of the audio that the recording now has. */
  static boolean isOf(Review review, RecordingStatus recording) {
    return RecordingStatus.isLive(recording)
        && review.getAudio().equals(Decision.audioOf(recording));
  }

  synchronized void review(SavedRule rule, Review review) {
    String key = rule.getId() + "/" + review.getRecording();
    if (reviews().get(key).isEmpty() && reviews().under(rule.getId() + "/").size() >= MAX_REVIEWS) {
      throw new Problem(
          400, "a rule may have at most " + MAX_REVIEWS + " reviews; save it under another id");
    }
    reviews().put(key, review);
  }

  void removeReview(SavedRule rule, String recording) {
    reviews().remove(rule.getId() + "/" + recording);
  }

  /** The recordings of some reviews, by their ids. */
  Map<String, RecordingStatus> recordingsOf(Collection<Review> some) {
    Set<String> ids = some.stream().map(Review::getRecording).collect(Collectors.toSet());
    return ids.isEmpty()
        ? Map.of()
        : index
            .all(RecordingChoice.of(ids, Filter.NONE))
            .collect(Collectors.toMap(RecordingStatus::id, recording -> recording));
  }

  /** Removes the reviews of deleted recordings, since a note may quote them. */
  public void sweep() {
    Map<String, Review> all = reviews().under("");
    Map<String, RecordingStatus> recordings = recordingsOf(all.values());
    all.forEach(
        (key, review) -> {
          RecordingStatus recording = recordings.get(review.getRecording());
          if ((recording == null || !isOf(review, recording))
              && reviews().get(key).equals(Optional.of(review))) {
            reviews().remove(key);
          }
        });
  }

  private ConfigurationTopic.Table<SavedRule> rules() {
    return configuration.table(SavedRule.class);
  }

  private ConfigurationTopic.Table<Review> reviews() {
    return configuration.table(Review.class);
  }
}
