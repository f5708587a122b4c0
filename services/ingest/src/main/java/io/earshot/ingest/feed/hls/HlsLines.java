package io.earshot.ingest.feed.hls;

import io.earshot.net.RemoteFault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * The lines of an HLS playlist (RFC 8216, section 4), and its variables (section 4.3 of the second
 * edition's draft). A line is only parsed when it is asked for, so a tag that is not needed cannot
 * fail a playlist.
 */
final class HlsLines {
  private static final int MAX_LINE_CHARACTERS = 16 << 10;
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\G[\\s,]*+([\\w-]++)\\s*+=\\s*+(?:\"([^\"]*+)\"|([^,]*+))");
  private static final Pattern VARIABLE = Pattern.compile("\\{\\$([\\w-]++)}");

  /** A tag, without its # and colon; or a URI, whose tag is empty. */
  record Line(String tag, String value) {
    Map<String, String> attributes() {
      Map<String, String> all = new HashMap<>();
      for (Matcher next = ATTRIBUTE.matcher(value); next.find(); ) {
        all.put(next.group(1), next.group(2) == null ? next.group(3).strip() : next.group(2));
      }
      return all;
    }
  }

  final List<Line> all = new ArrayList<>();
  final Map<String, String> variables = new HashMap<>();
  private final HttpUrl base;

  /**
   * @param base the playlist's URL, after redirects
   * @param imports the variables of the master playlist that led here
   */
  HlsLines(String text, HttpUrl base, Map<String, String> imports) {
    this.base = base;
    for (String line : text.lines().map(String::strip).filter(one -> !one.isEmpty()).toList()) {
      String[] parts = line.substring(1).split(":", 2);
      all.add(
          line.startsWith("#")
              ? new Line(
                  parts[0].isBlank() ? "#" : parts[0].strip(), parts[parts.length - 1].strip())
              : new Line("", line));
    }
    all.stream()
        .filter(line -> line.tag.equals("EXT-X-DEFINE"))
        .forEach(line -> define(line.attributes(), imports));
  }

  /** An entry's URL, with its variables replaced. */
  HttpUrl url(@Nullable String entry) throws RemoteFault {
    if (entry == null) {
      throw malformed("a tag lacks its URI");
    }
    return HlsPlaylist.resolve(base, expand(entry));
  }

  String expand(String text) throws RemoteFault {
    var result = new StringBuilder();
    Matcher reference = VARIABLE.matcher(text);
    while (reference.find()) {
      String value = variables.get(reference.group(1));
      if (value == null) {
        throw malformed("it uses a variable that has no value");
      }
      reference.appendReplacement(result, Matcher.quoteReplacement(value));
      if (result.length() > MAX_LINE_CHARACTERS) {
        throw malformed("its variables make a line too long");
      }
    }
    return reference.appendTail(result).toString();
  }

  static RemoteFault malformed(String why) {
    return new RemoteFault("its HLS playlist is malformed: " + why + "; check it with a player");
  }

  private void define(Map<String, String> tag, Map<String, String> imports) {
    if (tag.containsKey("NAME")) {
      variables.put(tag.get("NAME"), Objects.requireNonNullElse(tag.get("VALUE"), ""));
    } else if (tag.containsKey("IMPORT")) {
      variables.computeIfAbsent(tag.get("IMPORT"), imports::get);
    } else if (tag.containsKey("QUERYPARAM")) {
      // In a URI a plus is itself, but OkHttp would read it as a form's space.
      String query = String.valueOf(base.encodedQuery()).replace("+", "%2B");
      variables.computeIfAbsent(
          tag.get("QUERYPARAM"), base.newBuilder().encodedQuery(query).build()::queryParameter);
    }
  }
}
