package io.earshot.cli.ingest;

import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.source.Headerless;
import io.earshot.catalog.RecordingFacts;
import io.earshot.cli.input.FactOptions;
import io.earshot.cli.input.Input;
import io.earshot.cli.input.UploadFile;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.UserError;
import io.earshot.ingest.facts.MetadataSheet;
import io.earshot.ingest.facts.NamePattern;
import io.earshot.ingest.facts.WrittenDates;
import io.earshot.language.text.Spreadsheet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Gathers each file's facts. Its row of the spreadsheet comes first, then the options, and for the
 * date then its name and its tags.
 */
record FileFacts(FactOptions options, ZoneId zone, boolean readsTags, Terminal terminal) {
  private static final long MAX_SHEET_BYTES = 32L << 20;

  /** Reports what does not fit together, and throws if a row cannot be used. */
  Map<UploadFile, RecordingFacts> of(List<UploadFile> uploads) throws IOException {
    RecordingFacts common =
        FactOptions.checked(
            "--label",
            () -> new RecordingFacts(options.date(zone), options.labels(), options.roles()));
    Optional<NamePattern> pattern = options.namePattern(zone);
    Map<String, RecordingFacts> rows = rows(uploads);
    Map<UploadFile, RecordingFacts> all = new HashMap<>();
    for (UploadFile upload : uploads) {
      String path = pathOf(upload.input());
      RecordingFacts facts =
          FactOptions.checked(
              path, () -> common.plus(rows.getOrDefault(path, RecordingFacts.NONE)));
      if (facts.recordedAt() == null && (pattern.isPresent() || readsTags)) {
        facts =
            facts.withDate(
                pattern.flatMap(one -> one.find(path)).or(() -> tagged(upload)).orElse(null));
        if (facts.recordedAt() == null) {
          terminal.warn(
              "%s: no date was found in its %s"
                  .formatted(
                      upload.input().name(),
                      pattern.isEmpty() ? "tags" : readsTags ? "name or tags" : "name"));
        }
      }
      all.put(upload, facts);
    }
    return all;
  }

  private Map<String, RecordingFacts> rows(List<UploadFile> uploads) throws IOException {
    Path file = options.metadata();
    if (file == null) {
      return Map.of();
    } else if (Files.size(file) > MAX_SHEET_BYTES) {
      throw new UserError(file + ": a spreadsheet may have at most 32 MiB; split it");
    }
    Map<String, String> names = new LinkedHashMap<>();
    uploads.forEach(upload -> names.put(pathOf(upload.input()), upload.input().name()));
    byte[] bytes = Files.readAllBytes(file);
    MetadataSheet sheet =
        FactOptions.checked(
            file.toString(),
            () -> MetadataSheet.of(Spreadsheet.read(bytes), names.keySet(), zone, options.order()));
    sheet.faults().forEach(fault -> terminal.error(file + ": " + fault));
    if (!sheet.faults().isEmpty()) {
      throw new UserError("nothing is indexed; correct those rows of " + file);
    }
    terminal.note(file + ": " + sheet.columns());
    sheet
        .rowsWithoutFile()
        .forEach(
            stray ->
                terminal.warn(
                    "%s: row %d has no file: %s".formatted(file, stray.row(), stray.file())));
    sheet
        .filesWithoutRow()
        .forEach(path -> terminal.warn(names.get(path) + ": has no row in " + file));
    return sheet.facts();
  }

  private Optional<Instant> tagged(UploadFile upload) {
    if (!readsTags || upload.isTranscript()) {
      return Optional.empty();
    }
    try (AudioReader reader =
        AudioReader.open(upload.file(), Headerless.of(upload.input().name()), ChannelMode.MIX)) {
      return WrittenDates.ofTags(reader.dateTags(), zone);
    } catch (IOException reportedWhenItIsSent) {
      return Optional.empty();
    }
  }

  /** A spreadsheet names a recording of a CTM file as that file does. */
  private static String pathOf(Input input) {
    if (input instanceof Input.Part part) {
      return pathOf(part.whole()) + "/" + part.recording();
    }
    return input.isFile()
        ? Path.of(input.name()).toAbsolutePath().normalize().toString()
        : input.name();
  }
}
