package io.earshot.alerts.names;

import io.earshot.language.text.Spreadsheet;
import io.earshot.language.text.TextFiles;
import io.earshot.schemas.WatchedName;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A watchlist as a file has it: a table of names, or plain text with a query on each line.
 *
 * @param notes what was left out of the file, or may have been misread
 */
public record ListFile(List<Line> lines, List<String> notes) {
  private static final Pattern TABLE = Pattern.compile("(?is).*\\.(csv|tsv|tab|xls[xmb]?|ods)");
  private static final int MAX_TITLE_ROWS = 10;

  /**
   * A row or a line. It has a name or a query.
   *
   * @param fault what is wrong with the row's cells, if anything
   */
  public record Line(
      int number, @Nullable WatchedName name, @Nullable String query, @Nullable String fault) {}

  /**
   * Reads a file. Its name tells CSV from plain text.
   *
   * @throws IllegalArgumentException with the cause and the fix, if none of it can be read
   */
  public static ListFile read(String fileName, byte[] bytes) {
    ListFile file =
        Spreadsheet.isWorkbook(bytes) || TABLE.matcher(fileName).matches()
            ? ofTable(Spreadsheet.read(bytes))
            : ofText(TextFiles.decode(bytes));
    if (file.lines.isEmpty()) {
      throw new IllegalArgumentException(
          "the file has no names or queries; check that it was saved whole");
    }
    return file;
  }

  private static ListFile ofText(String text) {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (String line : Normalizer.normalize(text, Normalizer.Form.NFC).lines().toList()) {
      number++;
      String query = line.replaceAll("[\\p{Z}\\t\\ufeff\\x1a]+", " ").strip();
      if (!query.isEmpty() && !query.startsWith("#")) {
        lines.add(new Line(number, null, query, null));
      }
    }
    return new ListFile(lines, List.of());
  }

  private static ListFile ofTable(Spreadsheet table) {
    List<Spreadsheet.Row> rows = table.rows();
    int header = headerOf(rows);
    if (header < 0 && 2 * rows.stream().filter(row -> filled(row) > 1).count() > rows.size()) {
      throw new IllegalArgumentException(
          "the table has several columns, and none is headed Name; add a first row such as: Name, Spellings, Sounds like, Client");
    }
    NameColumns columns =
        header < 0
            ? NameColumns.onlyNames(firstColumn(rows))
            : NameColumns.of(rows.get(header)).orElseThrow();
    List<String> notes = new ArrayList<>();
    if (header > 0) {
      notes.add(
          "the rows above the headings in row %d are left out"
              .formatted(rows.get(header).number()));
    } else if (header < 0 && !rows.isEmpty()) {
      notes.add(
          "no row has the heading Name, so the first is watched too: "
              + columns.read(rows.get(0)).getName());
    }
    if (!table.otherSheets().isEmpty()) {
      notes.add("only the first sheet is read, and not " + String.join(", ", table.otherSheets()));
    }
    return new ListFile(
        rows.stream()
            .skip(header + 1L)
            // Tables that were pasted together repeat their headings.
            .filter(row -> header < 0 || !row.cells().equals(rows.get(header).cells()))
            .map(row -> line(row, columns))
            .toList(),
        notes);
  }

  /**
   * The index of the widest of the first rows that can be headings, since a title may be "Brands".
   */
  private static int headerOf(List<Spreadsheet.Row> rows) {
    int header = -1;
    for (int i = 0; i < Math.min(rows.size(), MAX_TITLE_ROWS + 1); i++) {
      if (NameColumns.of(rows.get(i)).isPresent()
          && (header < 0 || (filled(rows.get(header)) == 1 && filled(rows.get(i)) > 1))) {
        header = i;
      }
    }
    return header;
  }

  /** A table need not begin in column A. */
  private static int firstColumn(List<Spreadsheet.Row> rows) {
    return rows.stream()
        .mapToInt(row -> (int) row.cells().stream().takeWhile(String::isEmpty).count())
        .min()
        .orElse(0);
  }

  private static long filled(Spreadsheet.Row row) {
    return row.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  private static Line line(Spreadsheet.Row row, NameColumns columns) {
    WatchedName name = columns.read(row);
    String fault = null;
    if (name.getName().isEmpty()) {
      fault = "It has no name; give it one, or remove the row";
    } else if (columns.hasStrayCell(row)) {
      fault =
          "It has a cell in a column without a heading; add one, or put a name with a comma in double quotes";
    }
    return new Line(row.number(), name, null, fault);
  }
}
