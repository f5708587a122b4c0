package io.earshot.speech.transcript;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.language.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Reads CTM, SubRip, WebVTT and Whisper's JSON. The content decides which of them a file is. */
public final class TranscriptReader {
  /** The largest file. */
  public static final int MAX_BYTES = 32 << 20;

  /** The most lines in a file, and the most words and segments in one of JSON. */
  static final int MAX_ITEMS = 1_000_000;

  private static final Pattern JSON = Pattern.compile("\\s*+(\\{\\s*+[\"}]|\\[\\s*+[{\\]])");
  private static final Pattern WEB_VTT = Pattern.compile("(?i)\\s*+WEBVTT");
  private static final Pattern SUB_RIP = Pattern.compile("(?m)^\\h*+\\d++:\\d[\\d:,.]*+\\h*+-++>");
  private static final Pattern OTHER_SPACE = Pattern.compile("[\\h\\x00\\x1a\\ufeff]");

  private TranscriptReader() {}

  /**
   * The recordings in a file, of which there is at least one.
   *
   * @throws UnreadableTranscriptException if the content is at fault
   */
  public static List<WrittenTranscript> read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in.readNBytes(MAX_BYTES + 1));
    }
  }

  static List<WrittenTranscript> read(byte[] bytes) throws IOException {
    if (bytes.length > MAX_BYTES) {
      throw UnreadableTranscriptException.pastLimit((MAX_BYTES >> 20) + " MiB");
    }
    String text = OTHER_SPACE.matcher(decode(bytes)).replaceAll(" ");
    if (JSON.matcher(text).lookingAt()) {
      return one(TranscriptFormat.JSON, bytes, WhisperReader.read(text));
    }
    List<String> lines = text.lines().limit(MAX_ITEMS + 1).map(String::strip).toList();
    if (lines.size() > MAX_ITEMS) {
      throw UnreadableTranscriptException.pastLimit(MAX_ITEMS + " lines");
    }
    if (WEB_VTT.matcher(text).lookingAt()) {
      return one(TranscriptFormat.VTT, bytes, CaptionReader.readWebVtt(lines));
    }
    return SUB_RIP.matcher(text).find()
        ? one(TranscriptFormat.SRT, bytes, CaptionReader.readSubRip(lines))
        : CtmReader.read(lines);
  }

  /** whisper.cpp may cut a character between two tokens, which does not make it Windows-1252. */
  private static String decode(byte[] bytes) {
    String utf8 = new String(bytes, UTF_8);
    return utf8.contains("\"transcription\":") ? utf8 : TextFiles.decode(bytes);
  }

  private static List<WrittenTranscript> one(
      TranscriptFormat format, byte[] source, List<Passage> passages) throws IOException {
    if (passages.isEmpty()) {
      throw UnreadableTranscriptException.empty();
    }
    return List.of(WrittenTranscript.of(format, "", source, List.of(passages)));
  }
}
