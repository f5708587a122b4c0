package io.earshot.training.corpus;

import io.earshot.speech.Segment;
import io.earshot.speech.lexicon.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Kaldi-style folder: {@code wav.scp}, {@code text} and, unless each recording is one
 * utterance, {@code segments}.
 */
public final class DataFolder {
  private static final long MAX_FILE_BYTES = 512L << 20;

  /** A line's first field and the rest of it. */
  private record Line(Path file, int number, String key, String rest) {
    IOException error(String problem) {
      return new IOException(file + " line " + number + ": " + problem);
    }
  }

  private DataFolder() {}

  /** The recordings that have at least one utterance, in the order of {@code wav.scp}. */
  public static List<Recording> read(Path folder) throws IOException {
    return read(folder, true);
  }

  /** As {@link #read(Path)}, for work that opens no audio, which then need not be there. */
  public static List<Recording> readWithoutAudio(Path folder) throws IOException {
    return read(folder, false);
  }

  private static List<Recording> read(Path folder, boolean needsAudio) throws IOException {
    Map<String, Recording> recordings = new LinkedHashMap<>();
    for (Line line : lines(folder.resolve("wav.scp")).values()) {
      if (needsAudio && line.rest.endsWith("|")) {
        throw line.error("commands are not run; give the path of the audio file");
      }
      Path audio = folder.resolve(line.rest);
      if (needsAudio && !Files.isRegularFile(audio)) {
        throw line.error("'" + line.rest + "' is not a file; paths start from " + folder);
      }
      recordings.put(line.key, new Recording(line.key, audio, new ArrayList<>()));
    }
    boolean segmented = Files.exists(folder.resolve("segments"));
    Map<String, Line> segments = segmented ? lines(folder.resolve("segments")) : Map.of();
    Function<String, @Nullable Line> segmentOf = inAnyCase(segments);
    Function<String, @Nullable Recording> recordingOf = inAnyCase(recordings);
    for (Line text : lines(folder.resolve("text")).values()) {
      Line segment = segmented ? segmentOf.apply(text.key) : null;
      if (segmented && segment == null) {
        throw text.error("'" + text.key + "' is not in the segments file; add it there");
      }
      Line source = segment == null ? text : segment;
      String[] fields =
          segment == null ? new String[] {text.key, "0", "-1"} : segment.rest.split("\\s+");
      if (fields.length < 3) {
        throw source.error("expected an utterance, a recording, a start and an end");
      }
      Recording recording = recordingOf.apply(fields[0]);
      if (recording == null) {
        throw source.error("'" + fields[0] + "' is not in wav.scp; add it there");
      }
      recording.utterances().add(utterance(source, fields[1], fields[2], text.rest));
    }
    List<Recording> found = new ArrayList<>(recordings.values());
    found.removeIf(recording -> recording.utterances().isEmpty());
    found.forEach(each -> each.utterances().sort(Comparator.comparingLong(Utterance::start)));
    if (found.isEmpty()) {
      throw new IOException(folder.resolve("text") + " is empty; give each utterance's words");
    }
    return found;
  }

  /** Looks a name up as it is written, or else in any letter case if only one entry fits. */
  private static <T> Function<String, @Nullable T> inAnyCase(Map<String, T> entries) {
    Map<String, Optional<T>> folded = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    entries.forEach(
        (name, entry) -> folded.merge(name, Optional.of(entry), (a, b) -> Optional.empty()));
    return name ->
        entries.containsKey(name)
            ? entries.get(name)
            : folded.getOrDefault(name, Optional.empty()).orElse(null);
  }

  private static Utterance utterance(Line line, String start, String end, String text)
      throws IOException {
    long from = sample(line, start);
    long to = end.matches("-1(\\.0*)?") ? Long.MAX_VALUE : sample(line, end);
    if (to <= from) {
      throw line.error("the end must be after the start");
    }
    return new Utterance(from, to, Utterance.wordsOf(text));
  }

  private static long sample(Line line, String seconds) throws IOException {
    if (!seconds.matches("(\\d{1,9}(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      throw line.error("'" + seconds + "' is not a time; write seconds, as in 12.5");
    }
    return Math.round(Double.parseDouble(seconds) * Segment.SAMPLE_RATE);
  }

  private static Map<String, Line> lines(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException(
          file + " is missing; a data folder has wav.scp, text and perhaps segments");
    }
    if (Files.size(file) > MAX_FILE_BYTES) {
      throw new IOException(file + " is larger than 512 MiB; use a part of the data");
    }
    Map<String, Line> lines = new LinkedHashMap<>();
    int number = 0;
    for (String text : TextFiles.decode(Files.readAllBytes(file)).lines().toList()) {
      number++;
      String[] fields = text.replaceAll("[\\u00a0\\ufeff]", " ").strip().split("\\s+", 2);
      Line line = new Line(file, number, fields[0], fields.length > 1 ? fields[1] : "");
      if (!line.key.isEmpty() && lines.putIfAbsent(line.key, line) != null) {
        throw line.error("'" + line.key + "' comes twice; give each line its own name");
      }
    }
    return lines;
  }
}
