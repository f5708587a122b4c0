package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.RecordingLog;
import io.earshot.models.RecogniserRequest;
import io.earshot.schemas.ChannelOpened;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One recording's content from an upload, ready to be written once the id is claimed. */
interface Content extends Closeable {
  /** An upload's bytes and parameters for one id. */
  interface Source {
    String sha256();

    RecordingFacts facts();

    /** The parameters, other than its facts, in which a recording of the same bytes differs. */
    List<String> differences(RecordingStatus same);

    /** Prepares the content. {@code old} is the recording that it replaces, or null. */
    Content open(@Nullable RecordingStatus old);

    /** Whether the recording was made from these bytes. */
    default boolean isIn(RecordingStatus recording) {
      RecordingStatus.Claim upload = recording.upload();
      return upload != null && upload.sha256().equals(sha256());
    }
  }

  /** What it asks to be heard with. */
  default RecogniserRequest asked() {
    return RecogniserRequest.NONE;
  }

  ChannelOpened description();

  /**
   * Writes all of it, and gives its length in samples once it is durable.
   *
   * @param check throws if the upload is to stop
   */
  long write(RecordingLog log, String id, long generation, Runnable check)
      throws IOException, InterruptedException;

  /** Warnings for the user, complete once the content is written. */
  List<String> warnings();

  @Override
  default void close() throws IOException {}
}
