package io.earshot.ingest;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.pipeline.cluster.Lane;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.ChannelOpened;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.Future;

/** Cuts one file's audio into chunks on the bulk topic, with only a few in memory at a time. */
final class ChunkWriter {
  private static final int SECONDS_PER_ROUND = 16;
  private static final int MAX_IN_FLIGHT = 4;

  private final RecordingLog log;
  private final String id;
  private final long generation;
  private final ChannelOpened description;
  private final ByteBuffer[] pending;
  private final Deque<Future<?>> inFlight = new ArrayDeque<>();
  private long written;

  ChunkWriter(RecordingLog log, String id, long generation, ChannelOpened description) {
    this.log = log;
    this.id = id;
    this.generation = generation;
    this.description = description;
    pending = new ByteBuffer[description.getChannels()];
    int seconds = Math.max(1, SECONDS_PER_ROUND / pending.length);
    Arrays.setAll(
        pending,
        channel ->
            ByteBuffer.allocate(seconds * AudioReader.SAMPLE_RATE * Short.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN));
  }

  /** Writes all of the audio, and gives its length in samples once every chunk is durable. */
  long write(AudioReader audio, Duration longest) throws IOException, InterruptedException {
    long maxSamples = longest.toSeconds() * AudioReader.SAMPLE_RATE;
    for (AudioBlock block = audio.read(); block != null; block = audio.read()) {
      if ((block.firstSample() + block.length()) * pending.length > maxSamples) {
        throw new RefusedException(
            Reason.TOO_LARGE,
            "a file may hold at most %d hours of audio, all its indexed channels together; split it"
                .formatted(longest.toHours()));
      }
      if (pending[0].remaining() < block.length() * Short.BYTES) {
        sendRound(false);
      }
      for (int channel = 0; channel < pending.length; channel++) {
        ByteBuffer bytes = pending[channel];
        bytes.asShortBuffer().put(block.samples(channel));
        bytes.position(bytes.position() + block.length() * Short.BYTES);
      }
    }
    sendRound(true);
    confirmAllBut(0);
    return written;
  }

  private void sendRound(boolean end) throws InterruptedException {
    int length = pending[0].position() / Short.BYTES;
    for (int channel = 0; channel < pending.length; channel++) {
      AudioChunk.Builder chunk =
          AudioChunk.newBuilder()
              .setRecording(id)
              .setGeneration(generation)
              .setChannel(channel + 1)
              .setChannels(pending.length)
              .setSampleRate(AudioReader.SAMPLE_RATE)
              .setFirstSample(written)
              .setAudio(pending[channel].flip())
              .setEnd(end);
      if (written == 0) {
        chunk
            .setChannelChoice(description.getChannelChoice())
            .setRecordedAt(description.getRecordedAt())
            .setFeed(description.getFeed())
            .setLabels(description.getLabels());
      }
      inFlight.add(log.send(Lane.BULK.chunks(), id, id, chunk.build()));
      pending[channel].clear();
      confirmAllBut(MAX_IN_FLIGHT);
    }
    written += length;
  }

  private void confirmAllBut(int count) throws InterruptedException {
    while (inFlight.size() > count) {
      RecordingLog.confirm(inFlight.remove());
    }
  }
}
