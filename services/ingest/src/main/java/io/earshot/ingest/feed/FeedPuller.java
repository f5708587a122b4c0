package io.earshot.ingest.feed;

import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.ingest.feed.files.FeedItems;
import io.earshot.ingest.feed.files.FeedRules;
import io.earshot.ingest.feed.files.FolderSource;
import io.earshot.ingest.feed.rtsp.RtspSource;
import io.earshot.ingest.feed.stream.Ending;
import io.earshot.ingest.feed.stream.FeedFaults;
import io.earshot.ingest.feed.stream.FeedHealth;
import io.earshot.ingest.feed.stream.LiveContext;
import io.earshot.ingest.feed.stream.StreamDecoder;
import io.earshot.ingest.feed.stream.StreamReaders;
import io.earshot.ingest.feed.stream.StreamSession;
import io.earshot.ingest.feed.stream.StreamWriter;
import io.earshot.kafka.Daemons;
import io.earshot.net.GuardedHttp;
import io.earshot.net.RemoteFault;
import io.earshot.net.StopSignal;
import io.earshot.net.Urls;
import io.earshot.schemas.Feed;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Pulls one feed on a thread of its own, again after every failure, until it is stopped. */
final class FeedPuller {
  private static final Logger LOG = LoggerFactory.getLogger(FeedPuller.class);
  private static final Duration MAX_BACKOFF = Duration.ofSeconds(30);

  /** A connection that lasts this long resets the back-off. */
  private static final Duration BACKOFF_RESET = Duration.ofSeconds(30);

  final Feed feed;

  private final LiveContext lane;
  private final FeedHealth health;
  private final StopSignal stop = new StopSignal();
  private final WebSource web;
  private final RtspSource rtsp;
  private final FolderSource folder;
  private final Thread thread = Daemons.named("earshot-feed").newThread(this::pullUntilStopped);
  private volatile @Nullable String whyStopped;
  private volatile @Nullable StreamWriter writer;

  FeedPuller(
      Feed feed,
      LiveContext lane,
      FeedHealth health,
      FeedRules rules,
      GuardedHttp http,
      FeedItems items) {
    this.feed = feed;
    this.lane = lane;
    this.health = health;
    var decoder = new StreamDecoder(StreamReaders.FIRST, ChannelMode.parse(feed.getChannels()));
    web = new WebSource(http, feed.getAddedAt(), items, health, decoder, stop);
    rtsp = new RtspSource(rules.addresses(), decoder, stop);
    folder = new FolderSource(rules, items, health, stop);
    thread.start();
  }

  /** Stops pulling. A reason is recorded as an outage; null records none. */
  void stop(@Nullable String reason) {
    whyStopped = reason;
    stop.stop();
    StreamWriter current = writer;
    if (current != null) {
      current.stop();
    }
  }

  /** Waits until its last audio is durable. */
  void join(Instant deadline) throws InterruptedException {
    thread.join(Math.max(1, Duration.between(Instant.now(), deadline).toMillis()));
  }

  private void pullUntilStopped() {
    int failures = 0;
    do {
      if (health.hasEnded() && !health.isOffAir()) {
        return;
      }
      Instant began = Instant.now();
      try {
        if (failures == 0 && !health.hasEnded()) {
          health.set("connecting");
        }
        pull(began);
      } catch (InterruptedException e) {
        return;
      } catch (RuntimeException e) {
        LOG.warn("The feed {} could not be written: {}", feed.getId(), FeedFaults.describe(e));
      }
      failures = Instant.now().isAfter(began.plus(BACKOFF_RESET)) ? 1 : failures + 1;
    } while (stop.backOff(failures, MAX_BACKOFF));
  }

  private void pull(Instant began) throws InterruptedException {
    var session =
        new StreamSession(lane, feed, health, AudioReader.SAMPLE_RATE, recording -> event -> {});
    writer = session.writer();
    String url = Objects.requireNonNull(feed.getUrl());
    String reason = "the stream ended";
    Ending ending = Ending.DROPPED;
    try {
      switch (Urls.scheme(url)) {
        case "file" -> folder.watch(url);
        case "rtsp" -> rtsp.play(url, session.writer());
        default -> ending = web.play(url, session.writer(), health.isOffAir());
      }
    } catch (IOException | RuntimeException e) {
      reason = FeedFaults.describe(e);
      if (reason.equals(RemoteFault.UNEXPECTED)) {
        // Its message may quote the URL.
        LOG.warn("The feed {} failed with {} at {}", feed.getId(), e.getClass(), e.getStackTrace());
      }
    }
    if (stop.isStopped() && ending == Ending.DROPPED) {
      session.close(whyStopped);
      return;
    }
    // The end is noted as a gap first, so that a crash here does not have it all heard again.
    session.close(reason);
    if (ending == Ending.FINISHED) {
      health.finished();
    } else if (ending == Ending.OFF_AIR || health.hasEnded()) {
      health.offAir();
    } else {
      if (!url.startsWith("file:") && !web.isPodcast()) {
        health.lost(null, began, reason);
      }
      health.down(reason);
    }
  }
}
