package io.earshot.server.hits;

import io.earshot.catalog.Erasures;
import org.jspecify.annotations.Nullable;

/**
 * A masked range as the HTTP API shows it, in seconds.
 *
 * @param channel null for all
 */
public record RedactedRange(double start, double end, @Nullable Integer channel) {
  public static RedactedRange of(Erasures.Part part) {
    return new RedactedRange(
        HitView.seconds(part.stretch().start()),
        HitView.seconds(part.stretch().end()),
        part.channel() == 0 ? null : Integer.valueOf(part.channel()));
  }
}
