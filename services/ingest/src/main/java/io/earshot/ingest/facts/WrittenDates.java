package io.earshot.ingest.facts;

import io.earshot.kafka.Times;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads dates and times as people, spreadsheets and recorders write them. */
public final class WrittenDates {
  private static final int MAX_LENGTH = 100;
  private static final LocalDate SPREADSHEET_EPOCH = LocalDate.of(1899, 12, 30);
  private static final int DAY_SECONDS = 86_400;
  private static final Pattern TIME =
      Pattern.compile(
          "(?<![\\d:])(?<hour>\\d{1,2})(?=:\\d\\d| ?[ap]\\.?m\\b)"
              + "(?::(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?)?"
              + "(?: ?(?<half>[ap])\\.?m\\b\\.?)?"
              + "(?: ?(?<utc>z\\b|utc|gmt))?(?: ?(?<offset>[+-]\\d\\d(?::?\\d\\d)?)(?![\\d/.-]))?");
  private static final Pattern PACKED =
      Pattern.compile("(\\d{4}-?\\d\\d-?\\d\\d)[t_ -]?(\\d\\d)[.-]?(\\d\\d)[.-]?(\\d\\d)(z?)");
  private static final Pattern PART = Pattern.compile("\\d+|\\p{L}+");
  private static final List<Locale> LOCALES =
      Stream.of("en", "de", "fr", "es", "it", "nl", "pt").map(Locale::forLanguageTag).toList();
  private static final Map<String, Integer> MONTHS = months();
  private static final Set<String> FILLERS = fillers();

  private WrittenDates() {}

  /** The zone with a name such as Europe/Berlin, or an offset. */
  public static ZoneId zone(String name) {
    try {
      // The + of an offset arrives as a space unless it was encoded.
      return ZoneId.of(name.replace(' ', '+'));
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "a time zone must be a name such as Europe/Berlin or UTC, or an offset such as +02:00",
          e);
    }
  }

  /**
   * The time that a text gives; empty if it is no date in 1970 to 9999. A date alone is midnight.
   *
   * @param zone for a text that names none
   * @param order for a date that has no month's name, and does not start with a year of four digits
   */
  public static Optional<Instant> parse(String text, ZoneId zone, DateOrder order) {
    if (text.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    try {
      return Optional.of(instant(plain(text), zone, order)).filter(Times::isInRange);
    } catch (DateTimeException | NumberFormatException e) {
      return Optional.empty();
    }
  }

  /** As {@link #parse}, but empty too if the text leaves the order of day and month open. */
  public static Optional<Instant> parseInAnyOrder(String text, ZoneId zone) {
    List<Instant> readings =
        Stream.of(DateOrder.DMY, DateOrder.MDY)
            .flatMap(order -> parse(text, zone, order).stream())
            .distinct()
            .toList();
    return readings.size() == 1 ? Optional.of(readings.get(0)) : Optional.empty();
  }

  /** The first of a file's tags that has a whole date. */
  public static Optional<Instant> ofTags(List<String> tags, ZoneId zone) {
    return tags.stream()
        .filter(tag -> tag.matches("\\d{4}.*"))
        .flatMap(tag -> parse(tag, zone, DateOrder.YMD).stream())
        // Devices without a clock write the start of 1970.
        .filter(time -> time.getEpochSecond() > DAY_SECONDS)
        .findFirst();
  }

  /** The text of a date, with the time of day from another cell. */
  static String joined(String date, String time) {
    String clock = plain(time);
    Matcher found = TIME.matcher(clock);
    if (clock.matches("0[.,]\\d+")) {
      long seconds = Math.round(DAY_SECONDS * Double.parseDouble(clock.replace(',', '.')));
      clock = LocalTime.ofSecondOfDay(Math.min(DAY_SECONDS - 1, seconds)).toString();
    } else if (found.find() && found.start() > 0) {
      clock = clock.substring(found.start());
    } else if (clock.matches("\\d\\d?[.h]\\d\\d(\\.\\d\\d)?")) {
      clock = clock.replaceAll("[.h]", ":");
    }
    return TIME.matcher(plain(date)).replaceFirst("") + " " + clock;
  }

  private static Instant instant(String text, ZoneId zone, DateOrder order) {
    if (text.matches("\\d{10}|\\d{13}")) {
      return Instant.ofEpochMilli(Long.parseLong(text) * (text.length() == 10 ? 1000 : 1));
    } else if (text.matches("\\d{5}[.,]\\d+")) {
      long seconds = Math.round(DAY_SECONDS * Double.parseDouble(text.replace(',', '.')));
      return SPREADSHEET_EPOCH.atStartOfDay().plusSeconds(seconds).atZone(zone).toInstant();
    }
    Matcher packed = PACKED.matcher(text);
    Matcher time = TIME.matcher(packed.matches() ? packed.replaceFirst("$1 $2:$3:$4$5") : text);
    if (!time.find()) {
      return date(text, order).atStartOfDay(zone).toInstant();
    }
    LocalTime clock = clock(time);
    ZoneId own =
        time.group("offset") != null
            ? ZoneOffset.of(time.group("offset"))
            : time.group("utc") != null ? ZoneOffset.UTC : zone;
    return date(time.replaceFirst(" "), order).atTime(clock).atZone(own).toInstant();
  }

  private static LocalTime clock(Matcher time) {
    int hour = Integer.parseInt(time.group("hour"));
    if (time.group("half") != null && hour <= 12) {
      hour = hour % 12 + (time.group("half").equals("p") ? 12 : 0);
    }
    return LocalTime.of(
        hour,
        Integer.parseInt(Objects.toString(time.group("minute"), "0")),
        Integer.parseInt(Objects.toString(time.group("second"), "0")),
        Integer.parseInt(
            (Objects.toString(time.group("fraction"), "") + "000000000").substring(0, 9)));
  }

  private static LocalDate date(String text, DateOrder order) {
    List<String> parts =
        PART.matcher(text)
            .results()
            .map(MatchResult::group)
            .filter(part -> !FILLERS.contains(part))
            .collect(Collectors.toCollection(ArrayList::new));
    if (parts.size() == 1 && parts.get(0).matches("\\d{5}")) {
      return SPREADSHEET_EPOCH.plusDays(Long.parseLong(parts.get(0)));
    } else if (parts.size() == 1 && parts.get(0).matches("\\d{8}")) {
      return LocalDate.parse(parts.get(0), DateTimeFormatter.BASIC_ISO_DATE);
    } else if (parts.size() != 3) {
      throw new DateTimeException("not a day, a month and a year");
    }
    boolean startsWithYear = parts.get(0).length() == 4;
    Optional<String> name = parts.stream().filter(MONTHS::containsKey).findFirst();
    if (name.isPresent()) {
      parts.remove(name.get());
      int year = parts.get(0).length() == 4 ? 0 : 1;
      return date(parts.get(year), String.valueOf(MONTHS.get(name.get())), parts.get(1 - year));
    } else if (startsWithYear || order == DateOrder.YMD) {
      return date(parts.get(0), parts.get(1), parts.get(2));
    }
    int month = order == DateOrder.MDY ? 0 : 1;
    return date(parts.get(2), parts.get(month), parts.get(1 - month));
  }

  private static LocalDate date(String year, String month, String day) {
    int number = Integer.parseInt(year);
    return LocalDate.of(
        year.length() == 2 ? fullYear(number) : number,
        Integer.parseInt(month),
        Integer.parseInt(day));
  }

  static int fullYear(int twoDigits) {
    return twoDigits + (twoDigits < 70 ? 2000 : 1900);
  }

  private static String plain(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC)
        .strip()
        .replaceAll("\\s+", " ")
        .toLowerCase(Locale.ROOT);
  }

  private static Map<String, Integer> months() {
    Map<String, Integer> names = new HashMap<>(Map.of("sept", 9, "mrz", 3, "mär", 3));
    for (Locale locale : LOCALES) {
      for (Month month : Month.values()) {
        for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
          names.put(plain(month.getDisplayName(style, locale)).replace(".", ""), month.getValue());
        }
      }
    }
    return names;
  }

  private static Set<String> fillers() {
    Set<String> words = new HashSet<>(List.of("t at of st nd rd th de um uhr à".split(" ")));
    for (DayOfWeek day : DayOfWeek.values()) {
      words.add(plain(day.getDisplayName(TextStyle.SHORT, Locale.ENGLISH)));
      LOCALES.forEach(locale -> words.add(plain(day.getDisplayName(TextStyle.FULL, locale))));
    }
    return words;
  }
}
