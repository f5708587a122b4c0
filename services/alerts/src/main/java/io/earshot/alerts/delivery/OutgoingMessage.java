package io.earshot.alerts.delivery;

import org.jspecify.annotations.Nullable;

/**
 * What is sent to a destination.
 *
 * @param id the same for each attempt
 * @param text the JSON to post, or an e-mail's plain text
 * @param html an e-mail's other form; null for a post
 */
public record OutgoingMessage(
    String id,
    String subject,
    String text,
    @Nullable String html,
    @Nullable Attachment attachment) {
  /** An HTML file. */
  public record Attachment(String name, String html) {}

  /** A message that is posted. */
  public static OutgoingMessage post(String id, String json) {
    return new OutgoingMessage(id, "", json, null, null);
  }
}
