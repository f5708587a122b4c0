package io.earshot.catalog;

import io.earshot.kafka.ChannelRoles;
import io.earshot.kafka.Labels;
import io.earshot.kafka.RecordKeys;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Gap;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.redaction.Redaction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Validates a channel's transcript records, and adds them to the recording's counts in any order.
 */
public final class ChannelCounts {
  /** The revision of a transcript of live audio that waits to be replaced by its window's. */
  public static final int DRAFT_REVISION = -1;

  private static final int MAX_WARNINGS = 32;

  private ChannelCounts() {}

  /**
   * Throws an {@link IllegalArgumentException} that says what is wrong with the record, if
   * anything.
   */
  public static void check(TranscriptRecord event) {
    RecordKeys.check(event.getRecording(), event.getGeneration(), event.getChannel());
    if (event.getBody() instanceof Transcript transcript) {
      checkOrder(transcript.getSpan().getPreviousEnd(), transcript.getSpan().getOwnedEnd());
      checkOrder(transcript.getSpan().getOwnedStart(), transcript.getSpan().getOwnedEnd());
    } else if (event.getBody() instanceof Gap gap) {
      checkOrder(gap.getStart(), gap.getEnd());
    } else if (event.getBody() instanceof ChannelClosed closed) {
      checkOrder(0, closed.getSamples());
    } else if (event.getBody() instanceof ChannelOpened opened) {
      check(opened);
    }
  }

  public static void check(ChannelOpened description) {
    Labels.check(description.getLabels());
    Redaction.named(description.getRedact());
    ChannelRoles.check(description.getRoles());
    if (description.getChannels() < 1 || description.getChannels() > RecordKeys.MAX_CHANNELS) {
      throw new IllegalArgumentException("channels must be 1 to " + RecordKeys.MAX_CHANNELS);
    }
  }

  public static boolean isRevision(TranscriptRecord event) {
    return event.getBody() instanceof Transcript transcript && transcript.getRevision() > 0;
  }

  public static boolean isDraft(Transcript transcript) {
    return transcript.getRevision() == DRAFT_REVISION;
  }

  /** Whether a transcript is the text of a window of live audio, which replaces its drafts. */
  public static boolean followsDrafts(Transcript transcript) {
    return transcript.getRevision() == 0 && transcript.getReplaces() != null;
  }

  /** Adds a record to the counts, and subtracts the earlier body that it replaces. */
  public static void count(
      RecordingState recording, TranscriptRecord event, @Nullable Object earlier) {
    if (earlier != null) {
      add(recording, earlier, -1);
    }
    add(recording, event.getBody(), 1);
    if (event.getBody() instanceof Transcript transcript && transcript.getReplaces() != null) {
      recording.setRevision(Math.max(recording.getRevision(), transcript.getRevision()));
      recording.setRevisedUntil(
          Math.max(recording.getRevisedUntil(), transcript.getReplaces().getEnd()));
    }
    if (event.getBody() instanceof ChannelOpened opened) {
      ChannelOpened known = recording.getDescription();
      int channels = Math.max(opened.getChannels(), known == null ? 1 : known.getChannels());
      ChannelOpened chosen = known == null || event.getChannel() == 1 ? opened : known;
      Redaction redaction =
          Redaction.named(opened.getRedact())
              .atLeast(Redaction.named(known == null ? null : known.getRedact()));
      recording.setDescription(
          ChannelOpened.newBuilder(chosen)
              .setChannels(channels)
              .setRedact(redaction.nameOrNull())
              .build());
    }
  }

  /** Takes a transcript that is removed out of the counts. */
  public static void subtract(RecordingState recording, Transcript transcript) {
    add(recording, transcript, -1);
  }

  /** How many of the first pass's segments a transcript stands for. */
  public static int segmentsOf(Transcript transcript) {
    if (isDraft(transcript)) {
      return 0;
    }
    return transcript.getReplaces() == null ? 1 : transcript.getReplaces().getSegments();
  }

  private static void add(RecordingState recording, Object body, int sign) {
    if (body instanceof Transcript transcript) {
      SegmentSpan span = transcript.getSpan();
      TranscriptOrigins.count(recording, transcript, sign);
      recording.setSegmentsDone(recording.getSegmentsDone() + (long) sign * segmentsOf(transcript));
      recording.setSamplesDone(
          recording.getSamplesDone() + sign * (span.getOwnedEnd() - span.getPreviousEnd()));
      if (transcript.getFailure() != null) {
        recording.setSegmentsFailed(recording.getSegmentsFailed() + sign);
        recording.setSegmentFailure(transcript.getFailure());
      } else if (transcript.getWords().isEmpty()) {
        recording.setSegmentsWordless(recording.getSegmentsWordless() + sign);
      }
    } else if (body instanceof Gap gap) {
      recording.setGaps(recording.getGaps() + sign);
      recording.setGapSamples(recording.getGapSamples() + sign * (gap.getEnd() - gap.getStart()));
    } else if (body instanceof ChannelClosed closed) {
      recording.setChannelsClosed(recording.getChannelsClosed() + sign);
      recording.setSegmentsExpected(
          recording.getSegmentsExpected() + (long) sign * closed.getSegments());
      recording.setSamples(Math.max(recording.getSamples(), closed.getSamples()));
      recording.setWarnings(
          Stream.concat(recording.getWarnings().stream(), closed.getWarnings().stream())
              .distinct()
              .limit(MAX_WARNINGS)
              .toList());
      if (closed.getFailure() != null) {
        recording.setFailure(closed.getFailure());
      }
    }
  }

  public static void checkOrder(long start, long end) {
    if (start < 0 || end < start) {
      throw new IllegalArgumentException("no audio lies from sample " + start + " to " + end);
    }
  }
}
