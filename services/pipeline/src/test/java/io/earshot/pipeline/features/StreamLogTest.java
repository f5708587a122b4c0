package io.earshot.pipeline.features;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.kafka.store.StoreKey;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StreamLogTest {
  private static final ChannelId ID = new ChannelId("radio", 1, 1);

  private final FrontEnd frontEnd = GaussianModel.bundled().frontEnd();
  private final MemoryStore store = new MemoryStore();
  private final StreamLog log = new StreamLog(store);

  @Test
  void afterARestartAStreamIsWhereItWasAndAtItsEndNothingIsLeft() {
    var random = new Random(1);
    SegmentStream stream = SegmentStream.start(frontEnd, 8000, Pace.LIVE);
    log.save(ID, stream, true);

    for (int chunk = 0; chunk < 20; chunk++) {
      short[] samples = new short[random.nextInt(800)];
      for (int i = 0; i < samples.length; i++) {
        samples[i] = (short) random.nextInt(1000);
      }
      assertThat(log.take(ID, frontEnd)).containsSame(stream);
      assertThat(stream.accept(samples)).isEmpty();
      log.append(ID, stream, samples);

      SegmentStream restarted = new StreamLog(store).take(ID, frontEnd).orElseThrow();
      assertThat(restarted.save()).isEqualTo(stream.save());
    }

    log.remove(ID);
    assertThat(log.take(ID, frontEnd)).isEmpty();
    assertThat(StoreKey.first(store, StoreKey.of(StreamLog.KIND), 1)).isEmpty();
  }
}
