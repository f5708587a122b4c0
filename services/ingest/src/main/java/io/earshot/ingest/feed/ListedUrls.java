package io.earshot.ingest.feed;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the entries of a PLS or plain M3U playlist. */
final class ListedUrls {
  private static final Pattern PLS_ENTRY = Pattern.compile("(?i)file\\d+\\s*=\\s*(.+)");

  private ListedUrls() {}

  /** In their order. The lines of the text are stripped. */
  static List<String> in(String playlist) {
    if (playlist.regionMatches(true, 0, "[playlist]", 0, "[playlist]".length())) {
      return playlist
          .lines()
          .map(PLS_ENTRY::matcher)
          .filter(Matcher::matches)
          .map(entry -> entry.group(1))
          .toList();
    }
    return playlist.lines().filter(line -> !line.isEmpty() && !line.startsWith("#")).toList();
  }
}
