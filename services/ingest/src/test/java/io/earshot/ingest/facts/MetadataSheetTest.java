package io.earshot.ingest.facts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.catalog.RecordingFacts;
import io.earshot.language.text.Spreadsheet;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetadataSheetTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final Instant MORNING = Instant.parse("2025-03-14T08:30:00Z");
  private static final String CALL = "/calls/march/A-1.wav";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-03-14 09:30",
        "2025-03-14T08:30:00Z",
        "2025-03-14T03:30:00.000-05:00",
        "2025/3/14 9:30",
        "2025-03-14 08:30 UTC",
        "14.03.2025 09:30",
        "14/03/2025 09:30",
        "3/14/25 9:30 AM",
        "14-Mar-25 09:30",
        "Friday, March 14th, 2025 at 9:30\u202fam",
        "14. März 2025 9:30 Uhr",
        "Fri, 14 Mar 2025 08:30:00 GMT",
        "20250314_093000",
        "45730.3958333333",
        "1741941000"
      })
  void aDateIsReadHoweverItIsWritten(String date) {
    assertThat(factsIn("file\tdate\na-1\t" + date).recordedAt()).isEqualTo(MORNING);
  }

  @ParameterizedTest
  @CsvSource({
    "2025-03-14,09:30:00",
    "3/14/2025 0:00,9:30 AM",
    "45730,0.395833333",
    "14.03.2025,9.30"
  })
  void theTimeOfDayMayHaveAColumnOfItsOwn(String date, String time) {
    assertThat(factsIn("File,Call date,Time\na-1," + date + "," + time).recordedAt())
        .isEqualTo(MORNING);
  }

  @Test
  void theOrderOfDayAndMonthIsNeverGuessed() {
    String sheet = "file,date\na-1,02/03/2025\n";

    assertThatThrownBy(() -> factsIn(sheet)).hasMessageContainingAll("row 2", "02/03/2025", "dmy");
    assertThat(factsIn(sheet + "other,03/14/2025").recordedAt()).isEqualTo("2025-02-02T23:00:00Z");
    assertThat(factsIn(sheet + "other,14/03/2025").recordedAt()).isEqualTo("2025-03-01T23:00:00Z");
    assertThat(factsIn("file,date (UTC)\na-1,02.03.2025").recordedAt())
        .isEqualTo("2025-03-02T00:00:00Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Left;Right\na-1;Customer;AGENT",
        "Channel 2;ch1\na-1;agent;customer",
        "Roles;x\na-1;customer/agent",
        "Agent channel;x\na-1;R",
        "customer_channel;Agent Channel\na-1;1;2"
      })
  void rolesAreReadInEachLayout(String rest) {
    assertThat(factsIn("file;" + rest).roles()).containsExactly("customer", "agent");
  }

  @ParameterizedTest
  @CsvSource({
    "Left,agent,agent",
    "Left;Right,agent;,agent",
    "Right,agent,/agent",
    "Host channel,L,host/"
  })
  void onlyARoleForTheFirstChannelAloneCanBeAMonoFiles(
      String headings, String cells, String roles) {
    assertThat(factsIn("file;" + headings + "\na-1;" + cells).roles())
        .containsExactly(roles.split("/", -1));
  }

  @Test
  void otherColumnsBecomeLabels() {
    String sheet =
        "Calls, March\n\nCALL ID;Agent Name;Sales channel;Hold;Note\nC:\\old\\MARCH\\a-1.WAV;Ann Lee;web;No;\n";

    assertThat(factsIn(sheet))
        .isEqualTo(
            new RecordingFacts(
                null, Map.of("agent_name", "Ann Lee", "sales_channel", "web"), List.of()));
  }

  @Test
  void everyRowAndFileThatDoesNotFitIsReported() {
    MetadataSheet sheet =
        read(
            """
            file,date,agent channel
            april/A-1.wav,2025-04-01,1
            march/A-1.wav,2025-03-01,1
            b.wav,2025-03-01,1
            c.wav,soon,1
            d.wav,2025-03-01,0
            e.wav,2025-03-01,1
            e.wav,2025-03-02,1
            """,
            CALL,
            "/x/b.wav",
            "/y/b.wav",
            "/c.wav",
            "/d.wav",
            "/e.wav",
            "/f.wav");

    assertThat(sheet.rowsWithoutFile())
        .containsExactly(new MetadataSheet.Stray(2, "april/A-1.wav"));
    assertThat(sheet.filesWithoutRow()).contains("/f.wav").doesNotContain(CALL);
    assertThat(sheet.faults())
        .satisfiesExactly(
            fault -> assertThat(fault).contains("row 4", "/x/b.wav or /y/b.wav"),
            fault -> assertThat(fault).contains("row 5", "soon"),
            fault -> assertThat(fault).contains("row 6", "count from 1"),
            fault -> assertThat(fault).contains("row 8", "row 7"));
    assertThatThrownBy(() -> read("a-1,2025-03-01\n", CALL)).hasMessageContaining("headings");
  }

  @Test
  void aPatternFindsTheDateNearestToTheFile() {
    assertThat(
            new NamePattern("%Y%m%d_%H%M", BERLIN)
                .find("/20240101_0000/in-55520250314_0101-20250314_0930.wav"))
        .hasValue(MORNING);
    assertThat(new NamePattern("%Y/%m/%d", ZoneOffset.UTC).find("/calls/2025/03/14/a.wav"))
        .hasValue(Instant.parse("2025-03-14T00:00:00Z"));
    assertThat(new NamePattern("%Y%m%d", BERLIN).find("20251399.wav")).isEmpty();
    assertThatThrownBy(() -> new NamePattern("yyyyMMdd", BERLIN)).hasMessageContaining("%Y");
  }

  @Test
  void aYearAloneOrAnUnsetClockIsNoDate() {
    assertThat(WrittenDates.ofTags(List.of("1970-01-01T00:00:00.000000Z", "2025"), BERLIN))
        .isEmpty();
    assertThat(WrittenDates.ofTags(List.of("2025", "2025-03-14T08:30:00.000000Z"), BERLIN))
        .hasValue(MORNING);
  }

  private static RecordingFacts factsIn(String text) {
    MetadataSheet sheet = read(text, CALL);
    assertThat(sheet.faults()).isEmpty();
    return sheet.facts().get(CALL);
  }

  private static MetadataSheet read(String text, String... paths) {
    return MetadataSheet.of(Spreadsheet.read(text.getBytes(UTF_8)), List.of(paths), BERLIN, null);
  }
}
