package io.earshot.pipeline.index;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the index knows of an id.
 *
 * @param duration in seconds; null until the length is known
 * @param progress the seconds of it that are indexed
 * @param recordedAt in ISO 8601
 * @param labelRevision rises when the labels are changed
 * @param upload null unless the recording came as a file
 */
public record RecordingStatus(
    String id,
    long generation,
    State state,
    @Nullable Double duration,
    double progress,
    @Nullable String error,
    List<String> warnings,
    int channels,
    @Nullable String channelChoice,
    @Nullable String recordedAt,
    @Nullable String feed,
    Map<String, String> labels,
    long labelRevision,
    @Nullable Claim upload) {

  /** How far a recording has come. */
  public enum State {
    QUEUED,
    INDEXING,
    INDEXED,
    FAILED,
    DELETED
  }

  /**
   * The upload that won the id.
   *
   * @param complete whether all of its audio is durable
   * @param at when it took its last step, in milliseconds since 1970
   */
  public record Claim(String token, String sha256, boolean complete, long at) {}
}
