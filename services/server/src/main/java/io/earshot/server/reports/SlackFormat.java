package io.earshot.server.reports;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.server.http.Json;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** Writes for Slack's incoming webhooks. Users' text goes where Slack reads no markup. */
final class SlackFormat {
  private static final int MAX_TEXT = 3000;

  private SlackFormat() {}

  static String of(Bulletin bulletin) {
    ObjectNode message = withText(Json.MAPPER.createObjectNode(), notification(bulletin));
    ArrayNode blocks =
        message.put("unfurl_links", false).put("unfurl_media", false).putArray("blocks");
    bold(section(blocks), bulletin.title());
    for (Mention mention : bulletin.mentions()) {
      ArrayNode parts = section(blocks);
      plain(parts, mention.quote().before());
      bold(parts, mention.quote().match());
      plain(parts, mention.quote().after() + "\n" + mention.source() + " · ");
      link(parts, "Listen", mention.clip());
    }
    if (bulletin.link() != null) {
      ArrayNode parts = section(blocks);
      plain(parts, bulletin.closing().isEmpty() ? "" : bulletin.closing() + " ");
      link(parts, "Open in Earshot", bulletin.link());
    }
    return message.toString();
  }

  /** Adds the text that Slack needs, and that it shows in a notification. */
  static ObjectNode withText(ObjectNode message, String text) {
    String escaped =
        StringUtils.abbreviate(text, MAX_TEXT)
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;");
    return message.put("text", escaped).put("mrkdwn", false);
  }

  private static String notification(Bulletin bulletin) {
    List<Mention> all = bulletin.mentions();
    return bulletin.title() + (all.size() == 1 ? ": " + all.get(0).quote() : "");
  }

  private static ArrayNode section(ArrayNode blocks) {
    return blocks
        .addObject()
        .put("type", "rich_text")
        .putArray("elements")
        .addObject()
        .put("type", "rich_text_section")
        .putArray("elements");
  }

  /** Slack refuses an element without text. */
  private static void plain(ArrayNode parts, String text) {
    if (!text.isEmpty()) {
      parts.addObject().put("type", "text").put("text", text);
    }
  }

  private static void bold(ArrayNode parts, String text) {
    if (!text.isEmpty()) {
      parts.addObject().put("type", "text").put("text", text).putObject("style").put("bold", true);
    }
  }

  private static void link(ArrayNode parts, String text, String url) {
    parts.addObject().put("type", "link").put("url", url).put("text", text);
  }
}
