package io.earshot.language.text;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.earshot.language.text.Spreadsheet.Row;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;

class SpreadsheetTest {
  @Test
  void everyUsualSeparatorGivesTheSameCells() {
    for (String separator : List.of(",", ";", "\t", "|")) {
      String text =
          "Brands\r\n\r\nName#Client#\r\n\"Smith, Jones; Co\"# Nestlé #\r\n\"two\nlines\"#\"a \"\"b\"\"\"#\r\n#3M#\r\n"
              .replace("#", separator);

      assertThat(Spreadsheet.read(text.getBytes(UTF_16)).rows())
          .as(separator)
          .containsExactly(
              row(1, "Brands"),
              row(3, "Name", "Client"),
              row(4, "Smith, Jones; Co", "Nestlé"),
              row(5, "two\nlines", "a \"b\""),
              row(6, "", "3M"));
    }
  }

  @Test
  void signsInsideCellsAreNoSeparators() {
    assertThat(read("name;price\nTea, green;1,50\nCoffee;2,00")).contains(row(3, "Coffee", "2,00"));
    assertThat(read("sep=;\na,b;c")).containsExactly(row(1, "a,b", "c"));
    assertThat(read("a\nb\nc\nd|e\nf")).contains(row(4, "d|e"));
  }

  @Test
  void aWorkbookGivesWhatItsFirstVisibleSheetShows() throws IOException {
    var file = new ByteArrayOutputStream();
    try (var book = new Workbook(file, "test", "1.0")) {
      Worksheet hidden = book.newWorksheet("hidden");
      hidden.value(0, 0, "no");
      hidden.setVisibilityState(VisibilityState.HIDDEN);
      Worksheet sheet = book.newWorksheet("calls");
      sheet.value(1, 0, "AT&T");
      sheet.value(1, 2, 747);
      sheet.value(1, 3, 0.1 + 0.2);
      sheet.value(1, 4, LocalDateTime.of(2026, 3, 1, 9, 30));
      sheet.style(1, 4).format("dd/mm/yyyy hh:mm").set();
      sheet.value(1, 5, LocalDate.of(2026, 3, 2));
      sheet.style(1, 5).format("d mmm yy").set();
      book.newWorksheet("empty");
      book.newWorksheet("more").value(0, 0, "x");
    }

    assertThat(Spreadsheet.read(file.toByteArray()))
        .isEqualTo(
            new Spreadsheet(
                List.of(row(2, "AT&T", "", "747", "0.3", "2026-03-01T09:30:00", "2026-03-02")),
                List.of("more")));
  }

  @Test
  void whatIsNoTableIsRefusedWithTheFix() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read("a,b\n\"c,d\ne,f"))
        .withMessageContaining("row 2 opens a double quote");
    for (String bytes : List.of("PK\3\4 cut off", "an old\0\0\0workbook")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> read(bytes))
          .withMessageContaining("save it as XLSX or CSV");
    }
  }

  private static List<Row> read(String text) {
    return Spreadsheet.read(text.getBytes(UTF_8)).rows();
  }

  private static Row row(int number, String... cells) {
    return new Row(number, List.of(cells));
  }
}
