package io.earshot.kafka;

import io.earshot.audio.RawFormat;
import io.earshot.schemas.FeatureFrames;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.TimedToken;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.Waveform;
import io.earshot.speech.Frames;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import io.earshot.speech.whisper.WaveformFrontEnd;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** Converts between the speech engine's values and their Avro records. */
public final class SpeechRecords {
  private SpeechRecords() {}

  /** Frames as an Avro record. */
  public static FeatureFrames write(Frames frames) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * frames.values().length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(frames.values());
    return new FeatureFrames(frames.dimension(), bytes);
  }

  /** The frames of a model that takes samples, as an Avro record. */
  public static Waveform waveformOf(Frames frames) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Short.BYTES * frames.values().length).order(ByteOrder.LITTLE_ENDIAN);
    for (float sample : frames.values()) {
      bytes.putShort((short) sample);
    }
    return new Waveform(bytes.flip());
  }

  /** The samples that a record holds. */
  public static short[] read(Waveform waveform) {
    return RawFormat.samplesOf(waveform.getSamples());
  }

  /** Words as Avro records, without their {@link #tokensOf tokens}. */
  public static List<TimedWord> write(List<Word> words) {
    return words.stream()
        .map(
            word ->
                new TimedWord(
                    word.text(), word.phones(), word.start(), word.end(), word.confidence()))
        .toList();
  }

  /**
   * The segment that a record holds. Throws an {@link IllegalArgumentException} if it has no
   * frames.
   */
  public static Segment read(SpeechSegment record) {
    SegmentSpan span = record.getSpan();
    return new Segment(
        span.getFirstSample(),
        span.getOwnedStart(),
        span.getOwnedEnd(),
        framesOf(record),
        record.getLikelyLanguage());
  }

  private static Frames framesOf(SpeechSegment record) {
    if (record.getInput() instanceof FeatureFrames frames) {
      FloatBuffer floats =
          frames.getValues().duplicate().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
      float[] values = new float[floats.remaining()];
      floats.get(values);
      return new Frames(frames.getDimension(), values);
    }
    return WaveformFrontEnd.frames(read((Waveform) record.getInput()));
  }

  /** The tokens of a segment's best words, as Avro records. */
  public static List<TimedToken> tokensOf(List<Word> words) {
    return words.stream()
        .map(Word::token)
        .filter(Objects::nonNull)
        .distinct()
        .map(token -> new TimedToken(token.text(), token.start(), token.end(), token.speaker()))
        .toList();
  }

  /** A transcript's best words, each with the token that it starts in. */
  public static List<Word> bestWords(Transcript transcript) {
    NavigableMap<Long, WrittenToken> tokens = new TreeMap<>();
    for (TimedToken token : transcript.getTokens()) {
      tokens.put(
          token.getStart(),
          new WrittenToken(token.getText(), token.getStart(), token.getEnd(), token.getSpeaker()));
    }
    List<Word> words = new ArrayList<>();
    for (Word word : read(transcript.getWords())) {
      Map.Entry<Long, WrittenToken> last = tokens.floorEntry(word.start());
      words.add(
          last != null && word.start() < last.getValue().end()
              ? word.withToken(last.getValue())
              : word);
    }
    return words;
  }

  /** All that a transcript says was heard. */
  public static Recognition read(Transcript transcript) {
    return new Recognition(bestWords(transcript), read(transcript.getAlternatives()));
  }

  private static List<Word> read(List<TimedWord> words) {
    return words.stream()
        .map(
            word ->
                new Word(
                    word.getText(),
                    word.getPhones(),
                    word.getStart(),
                    word.getEnd(),
                    word.getConfidence()))
        .toList();
  }

  /** A count of samples at 16 kHz, in seconds. */
  public static double seconds(long samples) {
    return (double) samples / Segment.SAMPLE_RATE;
  }
}
