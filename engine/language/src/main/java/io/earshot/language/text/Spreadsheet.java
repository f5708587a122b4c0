package io.earshot.language.text;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table as spreadsheets save it: XLSX, or text with commas, semicolons, tabs or bars.
 *
 * @param rows those that have anything in them
 * @param otherSheets the names of a workbook's later sheets with content, which are not read
 */
public record Spreadsheet(List<Row> rows, List<String> otherSheets) {
  static final int MAX_ROWS = 500_000;
  static final int MAX_COLUMNS = 256;

  private static final Pattern SPACES = Pattern.compile("[\\p{Z}\\t\\ufeff\\x1a]+");

  /**
   * One row.
   *
   * @param number counted from 1, as a spreadsheet program shows it
   * @param cells without the spaces around them, up to the last that is not empty. A workbook's
   *     dates are in ISO 8601 without a zone, and its formulas are their results.
   */
  public record Row(int number, List<String> cells) {
    /** The cell in a column counted from 0; empty if the row does not reach it. */
    public String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
  }

  /**
   * Reads a file, whatever its name. Of a workbook it reads the first visible sheet with content.
   *
   * @throws IllegalArgumentException with the cause and the fix, if it is not a table
   */
  public static Spreadsheet read(byte[] bytes) {
    if (isWorkbook(bytes)) {
      return XlsxReader.read(bytes);
    }
    String text = TextFiles.decode(bytes);
    if (text.indexOf('\0') >= 0) {
      throw notATable(null);
    }
    return new Spreadsheet(CsvReader.read(text), List.of());
  }

  /** Whether the bytes begin as those of an XLSX file do. */
  public static boolean isWorkbook(byte[] bytes) {
    return bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3;
  }

  static IllegalArgumentException notATable(@Nullable Throwable cause) {
    return new IllegalArgumentException(
        "the file is damaged, has a password, or is not a table; save it as XLSX or CSV", cause);
  }

  /** Adds a row, unless it is empty. */
  static void add(List<Row> rows, int number, Stream<String> cells) {
    List<String> tidy = cells.map(Spreadsheet::tidy).toList();
    int end = tidy.size();
    while (end > 0 && tidy.get(end - 1).isEmpty()) {
      end--;
    }
    if (end > MAX_COLUMNS || (end > 0 && rows.size() == MAX_ROWS)) {
      throw new IllegalArgumentException(
          "a table may have %d rows and %d columns; split it".formatted(MAX_ROWS, MAX_COLUMNS));
    } else if (end > 0) {
      rows.add(new Row(number, List.copyOf(tidy.subList(0, end))));
    }
  }

  private static String tidy(String cell) {
    return cell.isEmpty()
        ? cell
        : SPACES.matcher(Normalizer.normalize(cell, Normalizer.Form.NFC)).replaceAll(" ").strip();
  }
}
