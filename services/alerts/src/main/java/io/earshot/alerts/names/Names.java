package io.earshot.alerts.names;

import io.earshot.schemas.WatchedName;
import io.earshot.schemas.Watchlist;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns names, which are taken literally, into queries. */
public final class Names {
  private static final Pattern QUOTES = Pattern.compile("[\"“”„‟«»″＂]");

  /** Signs that nobody says, and that a query refuses or takes for syntax. */
  private static final Pattern SILENT =
      Pattern.compile("[*~|<>^\\\\/()\\[\\]{}·•\\p{Cc}\\p{So}&&[^°]]");

  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

  private Names() {}

  /** The query that finds a name in any of its spellings and sounds. */
  public static String query(WatchedName name) {
    Stream<String> written =
        Stream.concat(Stream.of(name.getName()), name.getSpellings().stream()).map(Names::literal);
    return Stream.concat(written, name.getSoundsLike().stream().map(Names::quoted))
        .distinct()
        .collect(Collectors.joining(" OR "));
  }

  /** All that a list watches: its queries, and those of its names. */
  public static List<String> queriesOf(Watchlist list) {
    return Stream.concat(list.getQueries().stream(), list.getNames().stream().map(Names::query))
        .distinct()
        .toList();
  }

  /** A list's names by their queries. */
  public static Map<String, WatchedName> byQuery(Watchlist list) {
    Map<String, WatchedName> names = new HashMap<>();
    list.getNames().forEach(name -> names.put(query(name), name));
    return names;
  }

  /** Joins the entries of each name, as when two clients have it, and keeps the first's place. */
  public static List<WatchedName> merged(List<WatchedName> names) {
    Map<String, WatchedName> byKey = new LinkedHashMap<>();
    names.forEach(name -> byKey.merge(keyOf(name.getName()), name, Names::join));
    return List.copyOf(byKey.values());
  }

  /** The same for two ways of typing one name. */
  public static String keyOf(String name) {
    return literal(name).toLowerCase(Locale.ROOT);
  }

  private static WatchedName join(WatchedName one, WatchedName other) {
    Map<String, List<String>> labels = new LinkedHashMap<>(one.getLabels());
    other.getLabels().forEach((key, values) -> labels.merge(key, values, Names::union));
    return new WatchedName(
        one.getName(),
        union(one.getSpellings(), other.getSpellings()),
        union(one.getSoundsLike(), other.getSoundsLike()),
        labels);
  }

  static List<String> union(List<String> one, List<String> other) {
    return Stream.concat(one.stream(), other.stream()).distinct().toList();
  }

  private static String literal(String text) {
    return quoted(SILENT.matcher(text).replaceAll(" "));
  }

  private static String quoted(String text) {
    return '"' + SPACES.matcher(QUOTES.matcher(text).replaceAll(" ")).replaceAll(" ").strip() + '"';
  }
}
