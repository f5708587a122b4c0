package io.earshot.server.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.audio.AudioReader;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Chunks;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.kafka.stream.Stage;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.DeadLetter;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Revision;
import io.earshot.schemas.RoutedChunk;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.Redaction;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * The audio that a dead letter's record holds or describes. When in doubt the range is wide, so
 * that a deletion leaves nothing behind.
 *
 * @param generation null if it is not known
 */
record DeadLetterOrigin(String recording, @Nullable Long generation, Stretch stretch) {
  private static final Stretch NO_SPEECH = new Stretch(0, 0);
  private static final Pattern STAGE_KEY = Pattern.compile("(.+)/(\\d{1,18})/\\d+/[^/]+");

  /** A segment's audio may run on past the samples that it owns, into the next one's. */
  private static final int OVERLAP_SAMPLES = 2 * AudioReader.SAMPLE_RATE;

  /** Empty if the letter holds no record, or neither that nor its key names a recording. */
  static Optional<DeadLetterOrigin> of(DeadLetter letter, Records records) {
    if (letter.getValue() == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(ofValue(letter, records));
    } catch (RuntimeException e) {
      if (Stage.isOutage(e)) {
        throw e;
      }
      return Optional.ofNullable(letter.getKey())
          .map(key -> ofKey(letter.getTopic(), new String(Utils.toArray(key), UTF_8)));
    }
  }

  /** Redaction takes all speech, since none of a dead letter's has been checked for numbers. */
  boolean isDeletedIn(RecordingStatus status) {
    if (generation != null && generation != status.generation()) {
      return generation < status.generation();
    }
    return status.state() == RecordingStatus.State.DELETED
        || (status.redaction() != Redaction.NONE && !stretch.equals(NO_SPEECH))
        || status.erasures().stretches().stream().anyMatch(stretch::overlaps);
  }

  private static DeadLetterOrigin ofValue(DeadLetter letter, Records records) {
    byte[] value = Utils.toArray(letter.getValue());
    String topic = letter.getTopic();
    Lane lane = Lane.of(topic);
    if (topic.equals(lane.chunks()) || DeadLetters.isBareChunk(letter)) {
      return of(records.read(lane.chunks(), value, AudioChunk.class));
    } else if (topic.equals(lane.routedChunks())) {
      RoutedChunk routed = records.read(topic, value, RoutedChunk.class);
      return routed.getBody() instanceof AudioChunk chunk
          ? of(chunk)
          : new DeadLetterOrigin(routed.getRecording(), routed.getGeneration(), NO_SPEECH);
    } else if (topic.equals(lane.features())) {
      SpeechSegment segment = records.read(topic, value, SpeechSegment.class);
      return new DeadLetterOrigin(
          segment.getRecording(), segment.getGeneration(), of(segment.getSpan()));
    } else if (topic.equals(Topics.RECORDINGS)) {
      RecordingRecord step = records.read(topic, value, RecordingRecord.class);
      return new DeadLetterOrigin(
          step.getRecording(),
          step.getGeneration(),
          step.getBody() instanceof Revision ? Stretch.ALL : NO_SPEECH);
    }
    TranscriptRecord event = records.read(topic, value, TranscriptRecord.class);
    return new DeadLetterOrigin(
        event.getRecording(),
        event.getGeneration(),
        event.getBody() instanceof Transcript transcript ? of(transcript.getSpan()) : NO_SPEECH);
  }

  private static DeadLetterOrigin of(AudioChunk chunk) {
    Stretch stretch;
    try {
      Chunks.check(chunk);
      double scale = (double) AudioReader.SAMPLE_RATE / chunk.getSampleRate();
      stretch =
          new Stretch(
              (long) (scale * chunk.getFirstSample()), (long) Math.ceil(scale * Chunks.end(chunk)));
    } catch (IllegalArgumentException timesMayBeWrong) {
      stretch = Stretch.ALL;
    }
    return new DeadLetterOrigin(chunk.getRecording(), chunk.getGeneration(), stretch);
  }

  private static Stretch of(SegmentSpan span) {
    long start = Math.min(span.getFirstSample(), span.getOwnedStart());
    return start >= 0 && start < span.getOwnedEnd()
        ? new Stretch(start, span.getOwnedEnd() + OVERLAP_SAMPLES)
        : Stretch.ALL;
  }

  /** A chunk may have any key, but that is usually its recording's id. */
  private static DeadLetterOrigin ofKey(String topic, String key) {
    Lane lane = Lane.of(topic);
    Matcher parts = STAGE_KEY.matcher(key);
    return topic.equals(lane.chunks()) || topic.equals(lane.routedChunks()) || !parts.matches()
        ? new DeadLetterOrigin(key, null, Stretch.ALL)
        : new DeadLetterOrigin(parts.group(1), Long.valueOf(parts.group(2)), Stretch.ALL);
  }
}
