package io.earshot.ingest;

import io.earshot.schemas.ChannelOpened;
import java.time.Duration;
import java.util.List;

/** An audio file, which is written as chunks. Closing it closes the reader. */
record AudioContent(AudioFile audio, UploadRequest request, Duration longest) implements Content {
  @Override
  public ChannelOpened description() {
    return new ChannelOpened(
        audio.channels(),
        audio.channelMode().toString(),
        null,
        request.recordedAt(),
        request.feed(),
        request.labels());
  }

  @Override
  public long write(RecordingLog log, String id, long generation) throws InterruptedException {
    return new ChunkWriter(log, id, generation, description(), request.preset())
        .write(audio, longest);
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
