package io.earshot.search;

import io.earshot.search.scoring.Feature;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Why a phrase was found at a place.
 *
 * @param phones those of the pronunciation that matched
 * @param heard what was heard for each of them, with "-" for nothing
 * @param heardWords the recogniser's words, best or alternative, that those phones are from
 * @param score the probability that the phrase was said there, whatever else the query asks
 * @param features what that was made from, by the {@link Feature}'s ordinal
 * @param careful whether the words are from a better model than verification's
 */
public record Explanation(
    String phrase,
    String phones,
    String heard,
    String heardWords,
    double score,
    float[] features,
    boolean careful) {

  /** The features by their names. */
  public Map<String, Float> parts() {
    Map<String, Float> parts = new LinkedHashMap<>();
    for (Feature feature : Feature.values()) {
      if (feature.ordinal() < features.length) {
        parts.put(feature.name().toLowerCase(Locale.ROOT), features[feature.ordinal()]);
      }
    }
    return parts;
  }
}
