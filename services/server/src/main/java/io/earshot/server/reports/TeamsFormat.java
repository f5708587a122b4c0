package io.earshot.server.reports;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.server.http.Json;

/** Writes an Adaptive Card for a Teams workflow. A TextRun, unlike a TextBlock, has no Markdown. */
final class TeamsFormat {
  private TeamsFormat() {}

  static String of(Bulletin bulletin) {
    ObjectNode message = Json.MAPPER.createObjectNode().put("type", "message");
    ObjectNode card =
        message
            .putArray("attachments")
            .addObject()
            .put("contentType", "application/vnd.microsoft.card.adaptive")
            .putObject("content")
            .put("type", "AdaptiveCard")
            .put("version", "1.4");
    ArrayNode body = card.putArray("body");
    run(paragraph(body), bulletin.title()).put("weight", "Bolder").put("size", "Medium");
    for (Mention mention : bulletin.mentions()) {
      ArrayNode quote = paragraph(body);
      run(quote, mention.quote().before());
      run(quote, mention.quote().match()).put("weight", "Bolder");
      run(quote, mention.quote().after());
      ArrayNode source = paragraph(body);
      run(source, mention.source() + " · ").put("isSubtle", true);
      opens(run(source, "Listen").putObject("selectAction"), mention.clip());
    }
    if (!bulletin.closing().isEmpty()) {
      run(paragraph(body), bulletin.closing());
    }
    if (bulletin.link() != null) {
      opens(card.putArray("actions").addObject().put("title", "Open in Earshot"), bulletin.link());
    }
    return message.toString();
  }

  private static ArrayNode paragraph(ArrayNode body) {
    return body.addObject().put("type", "RichTextBlock").putArray("inlines");
  }

  /** A run without text is left out of the card. */
  private static ObjectNode run(ArrayNode inlines, String text) {
    ObjectNode run = text.isEmpty() ? inlines.objectNode() : inlines.addObject();
    return run.put("type", "TextRun").put("text", text);
  }

  private static void opens(ObjectNode action, String url) {
    action.put("type", "Action.OpenUrl").put("url", url);
  }
}
