package io.earshot.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.schemas.Arrival;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.Gap;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Redacted;
import io.earshot.schemas.Reindex;
import io.earshot.schemas.Relabelling;
import io.earshot.schemas.Revision;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.Upload;
import io.earshot.schemas.UploadStep;
import org.apache.kafka.common.utils.Utils;

/**
 * The rules for ids, and the keys and partitions of records. Keys are plain text, because
 * compaction compares their bytes and a schema id in them would change over time.
 */
public final class RecordKeys {
  /** The longest id of a recording, in bytes of UTF-8. */
  public static final int MAX_ID_BYTES = 1024;

  /** The most channels that a recording may have. */
  public static final int MAX_CHANNELS = 64;

  private static final long MAX_GENERATION = 1L << 62;

  private RecordKeys() {}

  /** The id, or an {@link IllegalArgumentException} that says why it cannot be a recording's. */
  public static String checkId(String id) {
    if (id.isEmpty() || id.getBytes(UTF_8).length > MAX_ID_BYTES) {
      throw new IllegalArgumentException(
          "a recording's id must have 1 to " + MAX_ID_BYTES + " bytes of UTF-8");
    }
    if (id.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException("a recording's id must not hold control characters");
    }
    if (id.equals(".") || id.equals("..")) {
      throw new IllegalArgumentException(
          "a recording's id must not be . or .., which no URL can hold");
    }
    return id;
  }

  /** As {@link #checkId}, for the generation and the channel too. */
  public static void check(String id, long generation, int channel) {
    checkId(id);
    if (generation < 0 || generation > MAX_GENERATION) {
      throw new IllegalArgumentException("generation must be 0 to 2^62, not " + generation);
    }
    if (channel < 1 || channel > MAX_CHANNELS) {
      throw new IllegalArgumentException(
          "channel must be 1 to " + MAX_CHANNELS + ", not " + channel);
    }
  }

  /**
   * The id's hash, the same as Java's producer uses. Modulo the partition count, it gives the
   * partition.
   */
  public static int route(String id) {
    return Utils.toPositive(Utils.murmur2(id.getBytes(UTF_8)));
  }

  /** The key of a record on a transcripts topic. */
  public static String of(TranscriptRecord record) {
    String last = "closed";
    if (record.getBody() instanceof Transcript transcript) {
      last = String.valueOf(transcript.getSpan().getOwnedStart());
    } else if (record.getBody() instanceof Gap gap) {
      last = "gap-" + gap.getStart();
    } else if (record.getBody() instanceof ChannelOpened) {
      last = "opened";
    }
    return join(record.getRecording(), record.getGeneration(), record.getChannel(), last);
  }

  /** The key of a segment, which is that of its transcript. */
  public static String of(SpeechSegment segment) {
    return join(
        segment.getRecording(),
        segment.getGeneration(),
        segment.getChannel(),
        String.valueOf(segment.getSpan().getOwnedStart()));
  }

  /** The key of a record on the recordings topic. */
  public static String of(RecordingRecord record) {
    if (record.getBody() instanceof Reindex) {
      return join("", 0, 0, "reindex");
    }
    if (record.getBody() instanceof Erasure erasure) {
      String kind = erasure.getCause() == ErasureCause.deletion ? "erased-" : "redacted-";
      String last = kind + erasure.getStart() + "-" + erasure.getEnd();
      return join(record.getRecording(), record.getGeneration(), erasure.getChannel(), last);
    }
    if (record.getBody() instanceof Redacted) {
      return join(record.getRecording(), record.getGeneration(), 0, "redacted");
    }
    if (record.getBody() instanceof Revision revision) {
      String last = "revision-" + revision.getStart();
      return join(record.getRecording(), record.getGeneration(), revision.getChannel(), last);
    }
    if (record.getBody() instanceof Arrival arrival) {
      return ofArrival(record.getRecording(), arrival.getToken());
    }
    if (record.getBody() instanceof Relabelling) {
      return join(record.getRecording(), record.getGeneration(), 0, "labels");
    }
    return record.getBody() instanceof Upload upload
        ? of(record.getRecording(), record.getGeneration(), upload.getStep())
        : join(record.getRecording(), record.getGeneration(), 0, "deleted");
  }

  /** The key of an upload's step on the recordings topic. */
  public static String of(String id, long generation, UploadStep step) {
    return join(id, generation, 0, step.name());
  }

  /** The key of an upload's arrival on the recordings topic. */
  public static String ofArrival(String id, String token) {
    return join(id, 0, 0, "arrival-" + token);
  }

  private static String join(String id, long generation, int channel, String last) {
    return id + "/" + generation + "/" + channel + "/" + last;
  }
}
