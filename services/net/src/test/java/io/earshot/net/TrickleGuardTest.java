package io.earshot.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TrickleGuardTest {
  private long nanos;

  @Test
  void aByteEveryFourSecondsFailsAtTheThird() {
    assertThatThrownBy(() -> everyFourSeconds(1).readAllBytes())
        .hasMessageContaining("under 100 bytes in 10 seconds");
    assertThat(Duration.ofNanos(nanos)).hasSeconds(12);
  }

  @Test
  void aSlowStreamPasses() throws IOException {
    assertThat(everyFourSeconds(50).readAllBytes()).hasSize(1000);
  }

  private InputStream everyFourSeconds(int bytes) {
    var slow =
        new ByteArrayInputStream(new byte[1000]) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            nanos += Duration.ofSeconds(4).toNanos();
            return super.read(into, offset, Math.min(bytes, length));
          }
        };
    return new TrickleGuard(slow, () -> nanos);
  }
}
