package io.earshot.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Writes RFC 4180 CSV that is safe to open in a spreadsheet. */
public final class Csv {
  /**
   * Where a formula could start: at the start of a cell, or after a character that another locale's
   * spreadsheet treats as a separator. Full-width signs count too.
   */
  private static final Pattern FORMULA =
      Pattern.compile("(^|[;\\t\\r\\n])(?=[\\s\\p{Z}\\p{C}\"]*[-=+@＝＋－＠])");

  private static final CSVFormat PLAIN = CSVFormat.RFC4180;
  private static final CSVFormat QUOTED = PLAIN.builder().setQuoteMode(QuoteMode.ALL).get();

  private Csv() {}

  /** A column is the path to a field, such as {@code best/start}, and is named with underscores. */
  public static String of(List<String> columns, Iterable<JsonNode> rows) {
    var text = new StringBuilder();
    write(columns, rows, text);
    return text.toString();
  }

  /** The same, a row at a time. */
  public static void write(List<String> columns, Iterable<JsonNode> rows, Appendable text) {
    try {
      PLAIN.printRecord(text, columns.stream().map(path -> path.replace('/', '_')).toArray());
      for (JsonNode row : rows) {
        for (int i = 0; i < columns.size(); i++) {
          JsonNode value = row.at("/" + columns.get(i));
          (value.isTextual() ? QUOTED : PLAIN).print(cell(value), text, i == 0);
        }
        PLAIN.println(text);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable String cell(JsonNode value) {
    if (value.isTextual()) {
      return FORMULA.matcher(value.asText()).replaceAll("$1'");
    }
    if (value.isBoolean()) {
      return value.asText();
    }
    return value.isNumber() ? value.decimalValue().stripTrailingZeros().toPlainString() : null;
  }
}
