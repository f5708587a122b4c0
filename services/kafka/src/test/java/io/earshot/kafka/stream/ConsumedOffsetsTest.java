package io.earshot.kafka.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.store.MemoryStore;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

class ConsumedOffsetsTest {
  @Test
  void aTopicThatIsReadAgainIsPassedOverButNotOneThatWasMadeAnew() {
    var store = new MemoryStore();
    Map<String, Uuid> ids = Map.of("a", new Uuid(1, 1), "b", new Uuid(1, 2));
    assertThat(new ConsumedOffsets(store, ids).advance("a", 7)).isTrue();

    var restarted = new ConsumedOffsets(store, ids);
    assertThat(LongStream.of(0, 7, 8).filter(offset -> restarted.advance("a", offset)))
        .containsExactly(8L);
    assertThat(restarted.advance("b", 0)).isTrue();
    assertThat(new ConsumedOffsets(store, Map.of("a", new Uuid(2, 1))).advance("a", 0)).isTrue();
  }
}
