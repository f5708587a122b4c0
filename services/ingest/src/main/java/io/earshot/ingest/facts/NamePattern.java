package io.earshot.ingest.facts;

import io.earshot.kafka.Times;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a date in a file's name or its folders, by a pattern such as {@code %Y%m%d_%H%M%S}. */
public final class NamePattern {
  private static final int MAX_LENGTH = 200;
  private static final String RULE =
      "a date pattern needs %Y or %y, %m and %d, or else %s, and may have %H, %M and %S, each once: %Y%m%d_%H%M%S";

  private final Pattern pattern;
  private final String fields;
  private final ZoneId zone;

  /** Throws an {@link IllegalArgumentException} that says what a pattern is, if this is none. */
  public NamePattern(String text, ZoneId zone) {
    var regex = new StringBuilder(text.startsWith("%") ? "(?<!\\d)" : "");
    var seen = new StringBuilder();
    Matcher piece = Pattern.compile("(?s)%(.?)|[^%]+").matcher(text);
    while (piece.find()) {
      String field = piece.group(1);
      if (field == null) {
        regex.append(Pattern.quote(piece.group()));
      } else if (field.matches("[YymdHMSs]") && seen.indexOf(field) < 0) {
        seen.append(field);
        regex.append("(\\d{%d})".formatted(field.equals("s") ? 10 : field.equals("Y") ? 4 : 2));
      } else {
        throw new IllegalArgumentException(RULE);
      }
    }
    fields = seen.toString();
    boolean hasDay = fields.matches("(?=.*[Yy])(?=.*m)(?=.*d)[^s]*");
    if (text.length() > MAX_LENGTH || !(hasDay || fields.equals("s"))) {
      throw new IllegalArgumentException(RULE);
    }
    pattern =
        Pattern.compile(
            regex + (text.matches("(?s).*%.") ? "(?!\\d)" : ""), Pattern.CASE_INSENSITIVE);
    this.zone = zone;
  }

  /** The last date in the path, which is the nearest to the file. */
  public Optional<Instant> find(String path) {
    return pattern
        .matcher(path)
        .results()
        .flatMap(found -> timeOf(found).stream())
        .reduce((earlier, later) -> later);
  }

  private Optional<Instant> timeOf(MatchResult found) {
    if (fields.equals("s")) {
      return Optional.of(Instant.ofEpochSecond(Long.parseLong(found.group(1))));
    }
    ToIntFunction<String> number =
        field ->
            fields.contains(field) ? Integer.parseInt(found.group(fields.indexOf(field) + 1)) : 0;
    try {
      var time =
          LocalDateTime.of(
              fields.contains("Y")
                  ? number.applyAsInt("Y")
                  : WrittenDates.fullYear(number.applyAsInt("y")),
              number.applyAsInt("m"),
              number.applyAsInt("d"),
              number.applyAsInt("H"),
              number.applyAsInt("M"),
              number.applyAsInt("S"));
      return Optional.of(time.atZone(zone).toInstant()).filter(Times::isInRange);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
