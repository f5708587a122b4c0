package io.earshot.alerts.names;

import io.earshot.language.text.Spreadsheet;
import io.earshot.schemas.WatchedName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the columns of a table of names hold, by their headings.
 *
 * @param labels the keys of the other columns, by their numbers
 */
record NameColumns(
    int name, List<Integer> spellings, List<Integer> sounds, Map<Integer, String> labels) {
  /** If a table has several of these, the first holds the names and the others are labels. */
  private static final List<Pattern> NAME =
      Stream.of(
              "(full )?names?",
              "brand( ?name)?s?",
              "(search ?)?terms?|key ?words?|quer(y|ies)|phrases?",
              "(company|product|person|entity|organi[sz]ation)( ?name)?s?|companies|people")
          .map(Pattern::compile)
          .toList();

  private static final Pattern SPELLINGS =
      Pattern.compile(
          "((other|alt|alternat(e|ive)) )?(spellings?|variants?|alias(es)?)|a ?k ?a|also known as"
              + "|(other|alt|alternat(e|ive)) names?|alternatives?|synonyms?");
  private static final Pattern SOUNDS =
      Pattern.compile("sounds?( ?like)?|(how )?it sounds|pronunciations?|(pronounced|said)( as)?");

  private static final Pattern BETWEEN_VALUES = Pattern.compile("[;|\\r\\n]");

  /** A comma separates spellings too, but not in "Acme, Inc." or "1,000". */
  private static final Pattern BETWEEN_SPELLINGS =
      Pattern.compile("[;|\\r\\n]|,(?!\\d{3}| ?(?i:inc|ltd|llc|llp|plc|co|corp|jr|sr)\\b)");

  /** For a table that has one column, and no heading. */
  static NameColumns onlyNames(int column) {
    return new NameColumns(column, List.of(), List.of(), Map.of());
  }

  /** Empty unless one of the row's cells is a heading for names. */
  static Optional<NameColumns> of(Spreadsheet.Row header) {
    List<String> headings = header.cells().stream().map(NameColumns::plain).toList();
    return NAME.stream()
        .flatMap(pattern -> matching(headings, pattern).stream())
        .findFirst()
        .map(name -> of(header, headings, name));
  }

  private static NameColumns of(Spreadsheet.Row header, List<String> headings, int name) {
    List<Integer> spellings = matching(headings, SPELLINGS);
    List<Integer> sounds = matching(headings, SOUNDS);
    Map<Integer, String> labels = new LinkedHashMap<>();
    for (int column = 0; column < headings.size(); column++) {
      String key = header.cell(column).toLowerCase(Locale.ROOT).replaceAll("[:\\s]+", " ").strip();
      if (column != name
          && !spellings.contains(column)
          && !sounds.contains(column)
          && !key.isEmpty()) {
        labels.put(column, key);
      }
    }
    return new NameColumns(name, spellings, sounds, labels);
  }

  /** Whether the row has something in a column without a heading. */
  boolean hasStrayCell(Spreadsheet.Row row) {
    return IntStream.range(0, row.cells().size())
        .filter(column -> column != name && !labels.containsKey(column))
        .filter(column -> !spellings.contains(column) && !sounds.contains(column))
        .anyMatch(column -> !row.cell(column).isEmpty());
  }

  WatchedName read(Spreadsheet.Row row) {
    Map<String, List<String>> own = new LinkedHashMap<>();
    labels.forEach(
        (column, key) ->
            own.merge(key, values(row, List.of(column), BETWEEN_VALUES), Names::union));
    own.values().removeIf(List::isEmpty);
    return new WatchedName(
        row.cell(name).replaceAll("\\s+", " "),
        values(row, spellings, BETWEEN_SPELLINGS),
        values(row, sounds, BETWEEN_SPELLINGS),
        own);
  }

  private static List<String> values(Spreadsheet.Row row, List<Integer> columns, Pattern between) {
    return columns.stream()
        .flatMap(column -> between.splitAsStream(row.cell(column)))
        .map(String::strip)
        // People put a dash into a cell to say that it is empty.
        .filter(value -> !value.matches("\\p{Pd}*|(?i)n/a"))
        .distinct()
        .toList();
  }

  private static List<Integer> matching(List<String> headings, Pattern pattern) {
    return IntStream.range(0, headings.size())
        .filter(column -> pattern.matcher(headings.get(column)).matches())
        .boxed()
        .toList();
  }

  /** "Alias_2 (optional)" becomes "alias". */
  private static String plain(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("(\\([^)]*\\)|\\P{L})+", " ").strip();
  }
}
