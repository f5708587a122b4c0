package io.earshot.ingest.facts;

import io.earshot.catalog.RecordingStatus;
import java.time.ZoneId;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the columns of a spreadsheet of recordings hold, going by their headings. */
final class SheetColumns {
  private static final Pattern FILE =
      Pattern.compile(
          "((audio|call|recording|wav) ?)?(file ?(name|path)?|path|recording|audio)|datei(name)?");
  private static final Pattern DATE =
      Pattern.compile(
          "((call|recording|start) ?)?(date( of (call|recording))?|day|datum|date ?(and )?time|time ?stamp)"
              + "|((call|recording) ?)?(recorded|started|start)( ?(at|on))?|when");
  private static final Pattern TIME =
      Pattern.compile("((call|recording) ?)?(start ?)?time( of day)?|uhrzeit|zeit");
  private static final Pattern ROLE_OF_CHANNEL =
      Pattern.compile(
          "(?:role (?:of )?)?(?:(?:channel|ch|role) ?(\\d\\d?|[ab]|left|right)|(left|right)(?: channel)?)(?: role)?");
  private static final Pattern CHANNEL_OF_ROLE = Pattern.compile("(.+?) ?(?:channel|side)");
  private static final Pattern CHANNEL =
      Pattern.compile("(?:(?:channel|ch) ?)?(\\d\\d?|left|right|[lrab])(?: channel)?");
  private static final Map<String, String> OTHER_SIDE =
      Map.of("agent", "customer", "customer", "agent");
  private static final Set<String> NO = Set.of("no", "n", "false", "0");

  private final List<String> headings;
  private final int file;
  private int date = -1;
  private int time = -1;
  private int allRoles = -1;
  private final Map<Integer, String> channelColumns = new TreeMap<>();
  private final Map<Integer, String> roleColumns = new TreeMap<>();
  private final Map<Integer, String> labels = new TreeMap<>();

  /** Throws an {@link IllegalArgumentException} if two columns would give the same label. */
  SheetColumns(List<String> headings, int file, List<List<String>> rows) {
    this.headings = headings;
    this.file = file;
    for (int column = 0; column < headings.size(); column++) {
      if (column != file && !words(headings.get(column)).isEmpty()) {
        classify(column, rows);
      }
    }
  }

  static boolean namesFiles(String heading) {
    return FILE.matcher(words(heading)).matches();
  }

  static String cell(List<String> row, int column) {
    return column >= 0 && column < row.size() ? row.get(column).strip() : "";
  }

  /** The row's date with its time of day; empty if it has none. */
  String dateIn(List<String> row) {
    String day = cell(row, date);
    String clock = cell(row, time);
    return day.isEmpty()
        ? (date < 0 ? clock : "")
        : clock.isEmpty() ? day : WrittenDates.joined(day, clock);
  }

  /** Whether a heading says that the times are in UTC. */
  boolean isInUtc() {
    return (cell(headings, date) + " " + cell(headings, time))
        .matches("(?is).*(?<![a-z])(utc|gmt)(?![a-z+-]).*");
  }

  Map<String, String> labelsIn(List<String> row) {
    Map<String, String> found = new LinkedHashMap<>();
    labels.forEach(
        (column, key) -> {
          String value = cell(row, column);
          // Any value of this label is a hold, even "no".
          boolean deniesHold = key.equals(RecordingStatus.HOLD) && NO.contains(words(value));
          if (!value.isEmpty() && !deniesHold) {
            found.put(key, value);
          }
        });
    return found;
  }

  /** Throws an {@link IllegalArgumentException} that says what is wrong with them, if anything. */
  List<String> rolesIn(List<String> row) {
    if (!cell(row, allRoles).isEmpty()) {
      return List.of(cell(row, allRoles).split("[,;/|]", -1));
    }
    TreeMap<Integer, String> roles = new TreeMap<>();
    channelColumns.forEach((column, channel) -> roles.put(channelOf(channel), cell(row, column)));
    roles.values().removeIf(String::isEmpty);
    roleColumns.forEach(
        (column, role) -> {
          if (!cell(row, column).isEmpty()
              && roles.put(channelOf(cell(row, column)), role) != null) {
            throw new IllegalArgumentException("a channel has two roles; give it one");
          }
        });
    if (roles.isEmpty()) {
      return List.of();
    } else if (roleColumns.size() == 1 && roles.size() == 1 && roles.firstKey() <= 2) {
      // Whoever is on one side has another beside them, so this is no role for a mono file.
      roles.put(3 - roles.firstKey(), OTHER_SIDE.getOrDefault(roles.firstEntry().getValue(), ""));
    }
    return IntStream.rangeClosed(1, roles.lastKey())
        .mapToObj(channel -> roles.getOrDefault(channel, ""))
        .toList();
  }

  /** Which column gives what, in a line. */
  String describe(ZoneId zone) {
    Set<Integer> roles = new TreeSet<>(channelColumns.keySet());
    roles.addAll(roleColumns.keySet());
    roles.add(allRoles);
    return "files from %s; dates from %s; roles from %s; labels %s"
        .formatted(
            named(List.of(file)),
            named(List.of(date, time))
                + (date < 0 && time < 0 ? "" : ", in " + zone + " unless they name a zone"),
            named(roles),
            labels.isEmpty() ? "from no column" : String.join(", ", labels.values()));
  }

  private void classify(int column, List<List<String>> rows) {
    String name = words(headings.get(column));
    String withoutZone = name.replaceFirst(" (utc|gmt|local)$", "");
    Matcher channel = ROLE_OF_CHANNEL.matcher(name);
    Matcher role = CHANNEL_OF_ROLE.matcher(name);
    if (date < 0 && DATE.matcher(withoutZone).matches()) {
      date = column;
    } else if (time < 0 && (TIME.matcher(withoutZone).matches() || withoutZone.equals("start"))) {
      time = column;
    } else if (name.matches("(channel )?roles")) {
      allRoles = column;
    } else if (channel.matches()) {
      channelColumns.put(column, Objects.requireNonNullElse(channel.group(1), channel.group(2)));
    } else if (role.matches() && holdsChannels(column, rows)) {
      roleColumns.put(column, role.group(1));
    } else if (labels.containsValue(name.replace(' ', '_'))) {
      throw new IllegalArgumentException(
          "two columns are named " + headings.get(column).strip() + "; rename one");
    } else {
      labels.put(column, name.replace(' ', '_'));
    }
  }

  /** Tells "Agent channel" from "Sales channel". */
  private static boolean holdsChannels(int column, List<List<String>> rows) {
    List<String> cells =
        rows.stream().map(row -> words(cell(row, column))).filter(one -> !one.isEmpty()).toList();
    return 2 * cells.stream().filter(CHANNEL.asMatchPredicate()).count() >= cells.size();
  }

  private static int channelOf(String text) {
    Matcher channel = CHANNEL.matcher(words(text));
    String name = channel.matches() ? channel.group(1) : "0";
    int number = name.matches("\\d+") ? Integer.parseInt(name) : name.matches("left|l|a") ? 1 : 2;
    if (number == 0) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is no channel; write left or right, or count from 1");
    }
    return number;
  }

  private String named(Collection<Integer> columns) {
    String names =
        columns.stream()
            .filter(column -> column >= 0)
            .map(column -> "\"" + cell(headings, column) + "\"")
            .collect(Collectors.joining(" and "));
    return names.isEmpty() ? "no column" : names;
  }

  private static String words(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{M}\\p{N}]+", " ").strip();
  }
}
