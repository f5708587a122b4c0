package io.earshot.server.reports;

import io.earshot.alerts.delivery.OutgoingMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Writes e-mail, as plain text and as HTML with inline styles, which mail programs keep. */
final class MailFormat {
  private MailFormat() {}

  static OutgoingMessage of(
      String id, Bulletin bulletin, OutgoingMessage.@Nullable Attachment file) {
    var text = new StringJoiner("\n\n", "", "\n").add(bulletin.title());
    List<Html> parts = new ArrayList<>(List.of(Html.of("<h2>%s</h2>", bulletin.title())));
    for (Mention mention : bulletin.mentions()) {
      text.add(mention.quote() + "\n" + mention.source() + "\nListen: " + mention.clip());
      parts.add(
          Html.of(
              "<p dir=\"auto\">%s<br><small style=\"color:#586662\">%s · <a href=\"%s\">Listen</a></small></p>",
              mention.quoteHtml(), mention.source(), mention.clip()));
    }
    if (!bulletin.closing().isEmpty()) {
      text.add(bulletin.closing());
      parts.add(Html.of("<p>%s</p>", bulletin.closing()));
    }
    if (bulletin.link() != null) {
      text.add("Open in Earshot: " + bulletin.link());
      parts.add(Html.of("<p><a href=\"%s\">Open in Earshot</a></p>", bulletin.link()));
    }
    Html page =
        Html.of(
            "<!doctype html><html><body style=\"font-family:sans-serif\">%s</body></html>",
            Html.join(parts.stream()));
    return new OutgoingMessage(id, bulletin.title(), text.toString(), page.markup(), file);
  }
}
