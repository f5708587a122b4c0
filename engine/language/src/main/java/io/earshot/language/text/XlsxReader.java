package io.earshot.language.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Spreadsheet} from an XLSX file. */
final class XlsxReader {
  private static final long MAX_UNPACKED_BYTES = 256L << 20;

  /** Excel stores binary fractions, and shows this many digits of them. */
  private static final MathContext SHOWN_DIGITS = new MathContext(15);

  /** The parts of a number format that are no codes: quoted text, escapes, colours and locales. */
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]");

  private static final Pattern DAY_CODE = Pattern.compile("(?i)[dy]");
  private static final Pattern TIME_CODE = Pattern.compile("(?i)[hs]");

  private XlsxReader() {}

  static Spreadsheet read(byte[] bytes) {
    List<Spreadsheet.Row> rows = new ArrayList<>();
    List<String> others = new ArrayList<>();
    try {
      checkSize(bytes);
      try (var book =
          new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
        for (Sheet sheet : book.getSheets().filter(XlsxReader::isVisible).toList()) {
          try (Stream<Row> stored = sheet.openStream()) {
            if (rows.isEmpty()) {
              stored.forEach(
                  row ->
                      Spreadsheet.add(rows, row.getRowNum(), row.stream().map(XlsxReader::text)));
            } else if (stored.flatMap(Row::stream).anyMatch(cell -> !text(cell).isBlank())) {
              others.add(sheet.getName());
            }
          }
        }
      }
    } catch (IllegalArgumentException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library reports a malformed file with exceptions of many kinds.
      throw Spreadsheet.notATable(e);
    }
    return new Spreadsheet(rows, others);
  }

  /** The library keeps all strings in memory, and a zip file may lie about its sizes. */
  private static void checkSize(byte[] bytes) throws IOException {
    long left = MAX_UNPACKED_BYTES;
    try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          left -= IOUtils.skip(in, left);
        }
        if (left == 0) {
          throw new IllegalArgumentException(
              "the workbook unpacks to over %d MiB; save its sheet as CSV"
                  .formatted(MAX_UNPACKED_BYTES >> 20));
        }
      }
    }
  }

  private static boolean isVisible(Sheet sheet) {
    return sheet.getVisibility() == SheetVisibility.VISIBLE;
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    } else if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getText();
    } else {
      return text(cell, number);
    }
  }

  private static String text(Cell cell, BigDecimal number) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String codes =
        LITERALS.matcher(Objects.toString(cell.getDataFormatString(), "")).replaceAll("");
    // ECMA-376 numbers its built-in formats of dates from 14 to 17, and 22.
    if ((id >= 14 && id <= 17) || id == 22 || DAY_CODE.matcher(codes).find()) {
      LocalDateTime time = toTheSecond(cell);
      return time.toLocalTime().equals(LocalTime.MIDNIGHT)
          ? time.toLocalDate().toString()
          : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    } else if (TIME_CODE.matcher(codes).find()) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(toTheSecond(cell));
    }
    return number.round(SHOWN_DIGITS).stripTrailingZeros().toPlainString();
  }

  private static LocalDateTime toTheSecond(Cell cell) {
    return cell.asDate().plusNanos(500_000_000).withNano(0);
  }
}
