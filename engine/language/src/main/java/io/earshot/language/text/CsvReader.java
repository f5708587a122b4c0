package io.earshot.language.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads the rows of a {@link Spreadsheet} from text, and finds its separator. */
final class CsvReader {
  private static final String SEPARATORS = "\t;,|";
  private static final int SAMPLED_ROWS = 50;

  /** Excel takes such a first line for the separator, and does not show it. */
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([\\t;,|])\"?\\R");

  private CsvReader() {}

  static List<Spreadsheet.Row> read(String text) {
    Matcher declared = DECLARED.matcher(text);
    if (declared.lookingAt()) {
      return rows(text.substring(declared.end()), declared.group(1).charAt(0));
    }
    char best = ',';
    long bestFit = 0;
    for (char separator : SEPARATORS.toCharArray()) {
      long fit = fit(text, separator);
      if (fit > bestFit) {
        best = separator;
        bestFit = fit;
      }
    }
    return rows(text, best);
  }

  /**
   * How many of the first rows it splits. A sign that splits under half of the rows, and none of
   * the first three, is a part of some cells.
   */
  private static long fit(String text, char separator) {
    try (CSVParser parser = parser(text, separator)) {
      List<Boolean> isSplit =
          parser.stream()
              .filter(record -> !String.join("", record).isBlank())
              .limit(SAMPLED_ROWS)
              .map(record -> record.size() > 1)
              .toList();
      int split = Collections.frequency(isSplit, true);
      return 2 * split >= isSplit.size() || isSplit.stream().limit(3).anyMatch(is -> is)
          ? split
          : 0;
    } catch (IOException | UncheckedIOException e) {
      return 0;
    }
  }

  private static List<Spreadsheet.Row> rows(String text, char separator) {
    List<Spreadsheet.Row> rows = new ArrayList<>();
    int number = 0;
    try (CSVParser parser = parser(text, separator)) {
      for (CSVRecord record : parser) {
        Spreadsheet.add(rows, ++number, record.stream());
      }
    } catch (IOException | UncheckedIOException e) {
      throw new IllegalArgumentException(
          "row %d opens a double quote that it does not close; close it or remove it"
              .formatted(number + 1),
          e);
    }
    return rows;
  }

  private static CSVParser parser(String text, char separator) throws IOException {
    return CSVParser.parse(
        text,
        CSVFormat.EXCEL
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .setLenientEof(false)
            .get());
  }
}
