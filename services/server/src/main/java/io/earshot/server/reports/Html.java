package io.earshot.server.reports;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup. Whatever is put into it is escaped, unless it is markup itself. */
record Html(String markup) {
  static final Html NONE = new Html("");

  /** Fills in each {@code %s} of a template. */
  static Html of(String template, Object... values) {
    return new Html(template.formatted(Stream.of(values).map(Html::escaped).toArray()));
  }

  static Html join(Stream<Html> parts) {
    return new Html(parts.map(Html::markup).collect(Collectors.joining("\n")));
  }

  private static String escaped(Object value) {
    return value instanceof Html html
        ? html.markup
        : value
            .toString()
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;")
            .replace("'", "&#39;");
  }
}
