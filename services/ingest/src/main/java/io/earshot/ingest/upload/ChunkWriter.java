package io.earshot.ingest.upload;

import io.earshot.audio.AudioReader;
import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.reader.AudioFile;
import io.earshot.kafka.Lane;
import io.earshot.models.RecogniserRequest;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.ChannelOpened;
import java.nio.ByteBuffer;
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
  private final RecogniserRequest recogniser;
  private final ByteBuffer[] pending;
  private final Deque<Future<?>> inFlight = new ArrayDeque<>();
  private long written;

  ChunkWriter(
      RecordingLog log,
      String id,
      long generation,
      ChannelOpened description,
      RecogniserRequest recogniser) {
    this.recogniser = recogniser;
    this.log = log;
    this.id = id;
    this.generation = generation;
    this.description = description;
    pending = new ByteBuffer[description.getChannels()];
    int seconds = Math.max(1, SECONDS_PER_ROUND / pending.length);
    Arrays.setAll(
        pending, channel -> ByteBuffer.allocate(seconds * AudioReader.SAMPLE_RATE * Short.BYTES));
  }

  /** Writes all of the audio, and gives its length in samples once every chunk is durable. */
  long write(AudioFile audio, LengthLimit limit, Runnable check) throws InterruptedException {
    long bytes = 0;
    for (byte[][] block = audio.read(); block != null; block = audio.read()) {
      bytes += (long) block[0].length * block.length;
      limit.check((double) bytes / Short.BYTES / AudioReader.SAMPLE_RATE);
      if (pending[0].remaining() < block[0].length) {
        check.run();
        sendRound(false);
      }
      for (int channel = 0; channel < pending.length; channel++) {
        pending[channel].put(block[channel]);
      }
    }
    sendRound(true);
    confirmAllBut(0);
    return written;
  }

  private void sendRound(boolean end) throws InterruptedException {
    log.reserve().require();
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
              .setRedact(description.getRedact())
              .setEnd(end);
      if (written == 0) {
        chunk
            .setChannelChoice(description.getChannelChoice())
            .setRecordedAt(description.getRecordedAt())
            .setPreset(recogniser.presetName())
            .setModel(recogniser.model())
            .setLanguage(recogniser.language())
            .setFeed(description.getFeed())
            .setLabels(description.getLabels())
            .setRoles(description.getRoles());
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
