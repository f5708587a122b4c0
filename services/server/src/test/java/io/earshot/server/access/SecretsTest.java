package io.earshot.server.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.schemas.Feed;
import io.earshot.schemas.Watchlist;
import io.earshot.schemas.wire.AvroSerde;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class SecretsTest {
  static {
    AvroSerde.trustGeneratedClasses();
  }

  private static final Feed CAMERA = feed("door", "rtsp://admin:sesame@camera.example/1");
  private static final Watchlist LIST =
      Watchlist.newBuilder()
          .setId("names")
          .setQueries(List.of("a"))
          .setMinScore(0.5)
          .setAddedAt(Instant.EPOCH)
          .setWebhook("https://hooks.example/sesame")
          .setSecret("whsec_sesame")
          .build();

  private final Secrets secrets = new Secrets(new SecretsKey("one"));

  @Test
  void onlyTheSameKeyOpensAnEntryAndAnotherLosesNothing() {
    var other = new Secrets(new SecretsKey("another"));
    for (SpecificRecord entry : List.of(CAMERA, LIST)) {
      SpecificRecord stored = secrets.seal(entry, null);

      assertThat(stored.toString()).doesNotContain("sesame");
      assertThat(other.open(stored)).isEqualTo(stored);
      assertThat(secrets.open(other.seal(stored, stored))).isEqualTo(entry);
    }
  }

  @Test
  void aSealedUrlOpensForNoOtherFeed() {
    Feed copied = feed("window", ((Feed) secrets.seal(CAMERA, null)).getUrl());

    assertThat(secrets.open(copied)).isEqualTo(copied);
  }

  @Test
  void withoutAKeyStoredSecretsStayAndNewOnesAreRefused() {
    var keyless = new Secrets(null);
    Feed paused = Feed.newBuilder(CAMERA).setPaused(true).build();
    Feed open = feed("radio", "https://radio.example/live.mp3");

    assertThat(keyless.seal(paused, CAMERA)).isEqualTo(paused);
    assertThat(keyless.seal(open, null)).isEqualTo(open);
    assertThatThrownBy(() -> keyless.seal(CAMERA, open)).hasMessageContaining("--secrets-key");
    assertThatThrownBy(() -> keyless.seal(LIST, null)).hasMessageContaining("--secrets-key");
  }

  private static Feed feed(String id, String url) {
    return Feed.newBuilder().setId(id).setUrl(url).setOwner("").setAddedAt(Instant.EPOCH).build();
  }
}
