package io.earshot.server.reports;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.schemas.Alert;
import io.earshot.server.clips.ClipLinks;
import io.earshot.server.hits.GapView;
import io.earshot.server.watchlists.MarkedAlert;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A report as one HTML file, which loads nothing and runs no script. */
final class ReportPage {
  static final String POLICY = "default-src 'none'; style-src 'unsafe-inline'; media-src data:";

  private static final int MAX_QUOTES = 1000;
  private static final int MAX_GAPS = 500;

  /** Each adds about 70 kB, and a mail server takes some megabytes. */
  private static final int MAX_EMBEDDED_CLIPS = 30;

  private final MentionReport report;
  private final Wording wording;
  private final ClipLinks links;
  private final Function<Alert, Optional<byte[]>> clips;

  ReportPage(MentionReport report, ClipLinks links, Function<Alert, Optional<byte[]>> clips) {
    this.report = report;
    this.wording = report.wording();
    this.links = links;
    this.clips = clips;
  }

  String html() {
    return Html.of(
            """
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="%s">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>%s</title>
            <style>%s</style>
            </head>
            <body>
            <h1>%s</h1>
            <p class="period">%s <span class="quiet">(%s)</span></p>
            <p>%s</p>
            <p class="summary">%s</p>
            %s
            %s
            <div class="columns"><div>%s</div><div>%s%s</div></div>
            %s
            %s
            <p class="quiet">Made by Earshot on %s. A machine wrote the quotes, so listen before you cite one.</p>
            </body>
            </html>
            """,
            POLICY,
            report.title(),
            new Html(style()),
            report.list(),
            wording.period(report.from(), report.to()),
            wording.zone().getId(),
            report.filters(),
            report.summary(),
            Html.join(
                report.caveats().stream().map(text -> Html.of("<p class=\"quiet\">%s</p>", text))),
            ReportChart.of(report),
            counts("name", report.byName().stream().map(ReportPage::countRow)),
            counts("feed", report.byFeed().stream().map(ReportPage::countRow)),
            counts(
                "day",
                report.bars(ChronoUnit.DAYS).stream()
                    .map(bar -> countRow(wording.day(bar.start()), bar.count()))),
            quotes(),
            gaps(),
            wording.moment(Instant.now()))
        .markup();
  }

  private static Html counts(String kind, Stream<Html> rows) {
    return Html.of(
        "<h2>By %s</h2><table><thead><tr><th>%s<th class=\"count\">Mentions</thead>%s</table>",
        kind, StringUtils.capitalize(kind), Html.join(rows));
  }

  private static Html countRow(Map.Entry<String, List<MarkedAlert>> entry) {
    return countRow(entry.getKey(), entry.getValue().size());
  }

  private static Html countRow(String label, long count) {
    return Html.of("<tr><td>%s<td class=\"count\">%s", label, Wording.number(count));
  }

  /** If not all fit, the names take turns, so that a common one does not crowd out the rest. */
  private Html quotes() {
    List<List<List<MarkedAlert>>> byName =
        report.byName().stream().map(entry -> Mention.groups(entry.getValue())).toList();
    int[] quoted = takeTurns(byName, MAX_QUOTES);
    int[] embedded = takeTurns(byName, MAX_EMBEDDED_CLIPS);
    List<Html> parts = new ArrayList<>();
    for (int name = 0; name < byName.size(); name++) {
      for (int i = 0; i < quoted[name]; i++) {
        Mention mention = Mention.of(byName.get(name).get(i), wording, links);
        if (i == 0) {
          parts.add(Html.of("<h3>%s</h3>", mention.name()));
        }
        parts.add(quote(mention, i < embedded[name]));
      }
    }
    int all = byName.stream().mapToInt(List::size).sum();
    String cut =
        all <= MAX_QUOTES
            ? ""
            : "These are %s of %s quotes; an export has them all. "
                .formatted(Wording.number(MAX_QUOTES), Wording.number(all));
    return all == 0
        ? Html.NONE
        : Html.of(
            "<h2>Quotes</h2><p class=\"quiet\">%sThe links to listen work until %s.</p>%s",
            cut, wording.day(ClipLinks.expiry(ClipLinks.DAYS_IF_SENT)), Html.join(parts.stream()));
  }

  /** How many each list gives, if they give one each in turn. */
  private static int[] takeTurns(List<? extends List<?>> lists, int limit) {
    int[] taken = new int[lists.size()];
    int left = Math.min(limit, lists.stream().mapToInt(List::size).sum());
    for (int i = 0; left > 0; i = (i + 1) % taken.length) {
      if (taken[i] < lists.get(i).size()) {
        taken[i]++;
        left--;
      }
    }
    return taken;
  }

  private Html quote(Mention mention, boolean embedsClip) {
    Optional<byte[]> mp3 = embedsClip ? clips.apply(mention.alert()) : Optional.empty();
    return Html.of(
        "<figure><div><blockquote dir=\"auto\">%s</blockquote><p class=\"quiet\">%s · <a href=\"%s\">Listen</a></p></div>%s</figure>",
        mention.quoteHtml(),
        mention.source(),
        mention.clip(),
        mp3.map(Base64.getEncoder()::encodeToString)
            .map(
                data -> Html.of("<audio controls src=\"data:audio/mpeg;base64,%s\"></audio>", data))
            .orElse(Html.NONE));
  }

  private Html gaps() {
    List<GapView> gaps = report.gaps();
    if (gaps.isEmpty()) {
      return Html.of("<h2>Gaps</h2><p>No feed had a gap.</p>");
    }
    return Html.of(
        """
        <h2>Gaps</h2><p>%s in which a feed was not heard, so mentions may be missing.%s</p>
        <table><thead><tr><th>Feed<th>From<th>For<th>Why</thead>%s</table>""",
        Wording.counted(gaps.size(), "gap"),
        gaps.size() > MAX_GAPS ? " These are the first " + MAX_GAPS + "." : "",
        Html.join(gaps.stream().limit(MAX_GAPS).map(this::gapRow)));
  }

  private Html gapRow(GapView gap) {
    Instant start = Collections.max(List.of(Instant.parse(gap.start()), report.from()));
    Instant end = gap.end() == null ? Instant.now() : Instant.parse(gap.end());
    return Html.of(
        "<tr><td>%s<td>%s<td>%s<td>%s",
        gap.feed(),
        wording.moment(start),
        Wording.length(Duration.between(start, Collections.min(List.of(end, report.to())))),
        // What follows the semicolon is advice for the operator.
        gap.reason().split(";", 2)[0]);
  }

  private static String style() {
    try (InputStream in = ReportPage.class.getResourceAsStream("report.css")) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
