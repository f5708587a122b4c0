package io.earshot.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.audio.RawFormat;
import io.earshot.kafka.Chunks;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.wire.AvroSerde;
import io.earshot.search.lattice.Stretch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class UnscreenedChunksTest {
  private final List<short[]> archived = new ArrayList<>();

  @BeforeAll
  static void trustRecords() {
    AvroSerde.trustGeneratedClasses();
  }

  @Test
  void aChunkWaitsForItsMasksAndIsSilencedAtItsOwnRate() throws IOException {
    UnscreenedChunks waiting =
        released(new ScreenedAudio(12, false, List.of(new Stretch(2, 5))), "cards", "cards");

    assertThat(archived).singleElement().isEqualTo(new short[] {1, 0, 0, 1});
    assertThat(waiting.firstOffsets()).containsValue(1L);
  }

  @Test
  void aChunkThatAsksForRedactionIsNotKeptIfItsChannelHasNone() throws IOException {
    UnscreenedChunks waiting = released(ScreenedAudio.exempt(List.of()), "cards", null);

    assertThat(archived).hasSize(1);
    assertThat(waiting.firstOffsets()).isEmpty();
  }

  /** Holds and releases a chunk of four samples at 8 kHz for each level. */
  private UnscreenedChunks released(ScreenedAudio screened, String... levels) throws IOException {
    var waiting =
        new UnscreenedChunks(
            new ScreenedAudio.Source() {
              @Override
              public boolean screensAll() {
                return false;
              }

              @Override
              public Optional<ScreenedAudio> of(Track track) {
                return Optional.of(screened);
              }
            });
    for (int i = 0; i < levels.length; i++) {
      AudioChunk chunk =
          AudioChunk.newBuilder()
              .setRecording("call")
              .setSampleRate(8000)
              .setFirstSample(4L * i)
              .setAudio(ByteBuffer.wrap(RawFormat.bytesOf(new short[] {1, 1, 1, 1})))
              .setRedact(levels[i])
              .build();
      assertThat(waiting.hold(new UnscreenedChunks.Held(chunk, new TopicPartition("t", 0), i)))
          .isTrue();
    }
    waiting.release((chunk, partition, offset) -> archived.add(Chunks.samples(chunk, 0)));
    return waiting;
  }
}
