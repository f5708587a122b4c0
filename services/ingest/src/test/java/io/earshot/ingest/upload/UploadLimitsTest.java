package io.earshot.ingest.upload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.ingest.RefusedException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class UploadLimitsTest {
  private final AtomicLong seconds = new AtomicLong();

  @Test
  void aTrickleIsRefusedAfterHalfAMinuteButASlowLineIsNot() throws IOException {
    assertThatThrownBy(() -> everyFiveSeconds(1).readAllBytes())
        .hasFieldOrPropertyWithValue("reason", RefusedException.Reason.TOO_SLOW);
    assertThat(seconds).hasValue(35);
    assertThat(everyFiveSeconds(4000).readAllBytes()).hasSize(100_000);
  }

  @Test
  void aFileMayExpandOnlyInProportionToItsSize() {
    var small = new LengthLimit(Duration.ofHours(100), 1_400_000);

    assertThatCode(() -> small.check(8 * 3600)).doesNotThrowAnyException();
    assertThatThrownBy(() -> small.check(9 * 3600)).hasMessageContaining("at most 8 hours");
  }

  private InputStream everyFiveSeconds(int bytes) {
    var sender =
        new ByteArrayInputStream(new byte[100_000]) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            seconds.addAndGet(5);
            return super.read(into, offset, Math.min(length, bytes));
          }
        };
    return new MinimumRate(sender, () -> TimeUnit.SECONDS.toNanos(seconds.get()));
  }
}
