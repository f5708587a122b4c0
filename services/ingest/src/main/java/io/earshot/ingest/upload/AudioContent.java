package io.earshot.ingest.upload;

import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.reader.AudioFile;
import io.earshot.models.RecogniserRequest;
import io.earshot.schemas.ChannelOpened;
import java.util.List;

/**
 * An audio file, which is written as chunks. Closing it closes the reader.
 *
 * @param resolved what its chunks name
 */
record AudioContent(
    AudioFile audio,
    ChannelOpened description,
    RecogniserRequest asked,
    RecogniserRequest resolved,
    LengthLimit limit)
    implements Content {
  @Override
  public long write(RecordingLog log, String id, long generation, Runnable check)
      throws InterruptedException {
    return new ChunkWriter(log, id, generation, description, resolved).write(audio, limit, check);
  }

  @Override
  public List<String> warnings() {
    return audio.warnings();
  }

  @Override
  public void close() {
    audio.close();
  }
}
