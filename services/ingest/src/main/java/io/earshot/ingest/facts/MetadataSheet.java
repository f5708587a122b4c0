package io.earshot.ingest.facts;

import io.earshot.catalog.RecordingFacts;
import io.earshot.language.text.Spreadsheet;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The facts that a spreadsheet gives some files.
 *
 * @param columns says which column gave what
 * @param facts by the paths of the files
 * @param faults the rows that cannot be used, each with its cause
 */
public record MetadataSheet(
    String columns,
    Map<String, RecordingFacts> facts,
    List<MetadataSheet.Stray> rowsWithoutFile,
    List<String> filesWithoutRow,
    List<String> faults) {
  private static final int MAX_TITLE_ROWS = 30;
  private static final int MAX_SAMPLED_ROWS = 1000;

  /** A row, by its number in the spreadsheet, and the file that it names. */
  public record Stray(int row, String file) {}

  /**
   * Gives each file its row.
   *
   * @param zone of the times that name none
   * @param order of dates such as 01/02/2025; null to go by those that leave no doubt
   * @throws IllegalArgumentException if the spreadsheet as a whole cannot be used
   */
  public static MetadataSheet of(
      Spreadsheet table, Collection<String> paths, ZoneId zone, @Nullable DateOrder order) {
    List<Spreadsheet.Row> sheet = table.rows();
    var names = new FileNames(paths);
    int header = headerOf(sheet, names);
    List<String> headings = sheet.get(header).cells();
    List<Spreadsheet.Row> rows =
        sheet.stream().skip(header + 1L).filter(row -> !row.cells().equals(headings)).toList();
    int file = fileColumn(headings, rows, names);
    var columns =
        new SheetColumns(headings, file, rows.stream().map(Spreadsheet.Row::cells).toList());
    ZoneId zoneOfDates = columns.isInUtc() ? ZoneId.of("UTC") : zone;
    var dates = new DateColumn(rows, columns::dateIn, zoneOfDates, order);

    List<Stray> strays = new ArrayList<>();
    Map<Integer, String> faults = new TreeMap<>();
    Map<String, RecordingFacts> facts = new LinkedHashMap<>();
    Map<String, List<Spreadsheet.Row>> rowsByPath = rowsByPath(rows, file, names, strays, faults);
    rowsByPath.forEach(
        (path, own) -> {
          for (Spreadsheet.Row row : own) {
            try {
              List<String> cells = row.cells();
              var given =
                  new RecordingFacts(
                      dates.in(cells), columns.labelsIn(cells), columns.rolesIn(cells));
              if (!facts.computeIfAbsent(path, unseen -> given).equals(given)) {
                faults.put(
                    row.number(), "row " + own.get(0).number() + " has the same file; keep one");
              }
            } catch (IllegalArgumentException e) {
              faults.put(row.number(), String.valueOf(e.getMessage()));
            }
          }
        });
    strays.sort(Comparator.comparingInt(Stray::row));
    return new MetadataSheet(
        columns.describe(zoneOfDates)
            + (table.otherSheets().isEmpty()
                ? ""
                : "; not read: the sheets " + String.join(", ", table.otherSheets())),
        facts,
        strays,
        paths.stream().filter(path -> !rowsByPath.containsKey(path)).toList(),
        faults.entrySet().stream()
            .map(one -> "row " + one.getKey() + ": " + one.getValue())
            .toList());
  }

  /** Of the rows that have a file's name, those with the most of its folders are its own. */
  private static Map<String, List<Spreadsheet.Row>> rowsByPath(
      List<Spreadsheet.Row> rows,
      int file,
      FileNames names,
      List<Stray> strays,
      Map<Integer, String> faults) {
    Function<Spreadsheet.Row, String> name = row -> SheetColumns.cell(row.cells(), file);
    Map<String, List<Spreadsheet.Row>> found = new LinkedHashMap<>();
    for (Spreadsheet.Row row : rows) {
      List<String> paths = names.find(name.apply(row));
      if (paths.isEmpty()) {
        strays.add(new Stray(row.number(), name.apply(row)));
      } else if (paths.size() > 1) {
        faults.put(
            row.number(),
            "%s may be %s or %s; write more of its path"
                .formatted(name.apply(row), paths.get(0), paths.get(1)));
      } else {
        found.computeIfAbsent(paths.get(0), unseen -> new ArrayList<>()).add(row);
      }
    }
    found.forEach(
        (path, own) -> {
          ToIntFunction<Spreadsheet.Row> fit = row -> names.sharedFolders(name.apply(row), path);
          int best = own.stream().mapToInt(fit).max().orElseThrow();
          own.stream()
              .filter(row -> fit.applyAsInt(row) < best)
              .forEach(row -> strays.add(new Stray(row.number(), name.apply(row))));
          own.removeIf(row -> fit.applyAsInt(row) < best);
        });
    return found;
  }

  /** The first row with a heading for files, or else the first that is as wide as most. */
  private static int headerOf(List<Spreadsheet.Row> sheet, FileNames names) {
    List<List<String>> top =
        sheet.stream().limit(MAX_TITLE_ROWS).map(Spreadsheet.Row::cells).toList();
    long widest = top.stream().mapToLong(MetadataSheet::filled).max().orElse(0);
    List<Integer> wide =
        IntStream.range(0, top.size())
            .filter(row -> filled(top.get(row)) >= 2 && 2 * filled(top.get(row)) > widest)
            .boxed()
            .toList();
    return wide.stream()
        .filter(row -> top.get(row).stream().anyMatch(SheetColumns::namesFiles))
        .findFirst()
        .or(
            () ->
                wide.stream()
                    .findFirst()
                    .filter(
                        row -> top.get(row).stream().allMatch(cell -> names.find(cell).isEmpty())))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "it has no row of headings; start with one such as file, date, agent, left, right"));
  }

  /** The column that names the most files. A heading for files decides between equals. */
  private static int fileColumn(
      List<String> headings, List<Spreadsheet.Row> rows, FileNames names) {
    int best = -1;
    long most = 0;
    for (int column = 0; column < headings.size(); column++) {
      int own = column;
      boolean isNamed = SheetColumns.namesFiles(headings.get(column));
      long found =
          rows.stream()
              .map(row -> SheetColumns.cell(row.cells(), own))
              .distinct()
              .filter(cell -> !names.find(cell).isEmpty())
              .limit(MAX_SAMPLED_ROWS)
              .count();
      long score = isNamed ? 4 * found + 1 : 2 * found;
      if (score > most) {
        best = column;
        most = score;
      }
    }
    if (best < 0) {
      throw new IllegalArgumentException(
          "none of its columns names these files; head the one that should with \"file\"");
    }
    return best;
  }

  private static long filled(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isBlank()).count();
  }
}
