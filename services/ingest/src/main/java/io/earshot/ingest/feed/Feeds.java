package io.earshot.ingest.feed;

import io.earshot.audio.ChannelMode;
import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.feed.files.FeedItems;
import io.earshot.ingest.feed.files.FeedRules;
import io.earshot.ingest.feed.stream.Alarms;
import io.earshot.ingest.feed.stream.FeedHealth;
import io.earshot.ingest.feed.stream.LiveContext;
import io.earshot.ingest.feed.stream.LiveTranscripts;
import io.earshot.ingest.feed.stream.Outages;
import io.earshot.ingest.feed.stream.OverloadPolicy;
import io.earshot.ingest.feed.stream.PushedStream;
import io.earshot.ingest.feed.stream.StreamSession;
import io.earshot.ingest.upload.Uploads;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.IdRules;
import io.earshot.kafka.Labels;
import io.earshot.net.GuardedHttp;
import io.earshot.net.Urls;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.schemas.Feed;
import io.earshot.schemas.FeedStatus;
import io.earshot.schemas.OpenRecording;
import io.earshot.schemas.TakenItem;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds, pauses and removes feeds, and runs those that this process owns. */
public final class Feeds implements AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(Feeds.class);
  private static final int MAX_FEEDS = 2000;
  private static final int MAX_STREAMS = 2000;
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);
  private static final String STOPPED = "Earshot was stopped";

  private interface Task {
    void run() throws InterruptedException;
  }

  private final FeedOwners owners;
  private final ConfigurationTopic configuration;
  private final ConfigurationTopic.Table<Feed> feeds;
  private final ConfigurationTopic.Table<FeedStatus> statuses;
  private final FeedRules rules;
  private final Uploads uploads;
  private final LiveContext lane;
  private final Outages outages;
  private final Map<String, FeedHealth> healths = new ConcurrentHashMap<>();
  private final Map<String, FeedPuller> pullers = new HashMap<>();
  private final Set<PushedStream> pushed = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService scheduler =
      Executors.newScheduledThreadPool(4, Daemons.named("earshot-feeds"));
  private @Nullable GuardedHttp web;

  /**
   * Accepts pushed streams at once, but pulls nothing until {@link #startPulling}.
   *
   * @param log with its own producer, apart from that of uploads
   * @param lag how many seconds live audio is behind
   */
  public Feeds(
      Cluster cluster,
      StageContext shared,
      FeedOwners owners,
      ConfigurationTopic configuration,
      RecordingLog log,
      Uploads uploads,
      FeedRules rules,
      DoubleSupplier lag) {
    this.owners = owners;
    this.configuration = configuration;
    feeds = configuration.table(Feed.class);
    statuses = configuration.table(FeedStatus.class);
    this.rules = rules;
    this.uploads = uploads;
    outages = new Outages(configuration);
    lane =
        new LiveContext(
            owners.self(),
            log,
            configuration.table(OpenRecording.class),
            new ConcurrentHashMap<>(),
            ConcurrentHashMap.newKeySet(),
            new LiveTranscripts(cluster, shared),
            new OverloadPolicy(lag, shared.models().preset(), rules.overloadPreset()),
            shared.redaction(),
            shared.audioSeconds("feeds"));
    every(Duration.ofMillis(200), this::tickWriters);
    every(Duration.ofSeconds(1), lane.overloadPolicy()::review);
    every(Duration.ofSeconds(1), () -> lane.sessions().forEach(StreamSession::checkForStall));
    every(Duration.ofSeconds(2), new OpenRecordingCloser(lane, outages, feeds, owners)::sweep);
  }

  /** For a process that pulls nothing: a server that was killed has left its feeds live. */
  public void noteStopped() {
    for (Feed feed : feeds.all()) {
      if (statuses
          .get(feed.getId())
          .filter(known -> Set.of("live", "watching").contains(known.getState()))
          .isPresent()) {
        health(feed.getId()).down(STOPPED);
      }
    }
  }

  /** Pulls the feeds that this process owns, from now on. */
  public synchronized void startPulling() {
    web = new GuardedHttp(rules.addresses());
    for (Feed feed : feeds.all()) {
      if (feed.getUrl() == null
          && isOwn(feed)
          && statuses.get(feed.getId()).filter(s -> s.getState().equals("live")).isPresent()) {
        health(feed.getId()).down(STOPPED);
      }
    }
    every(Duration.ofSeconds(1), this::reconcile);
  }

  /**
   * Adds a feed, owned by the process that pulls the fewest. Adding an identical feed changes
   * nothing.
   *
   * @return false if a different feed has the id
   * @throws IllegalArgumentException that says what is wrong with the feed
   */
  public boolean add(Feed.Builder wanted) throws InterruptedException {
    Feed feed = wanted.setOwner(lane.instance()).setAddedAt(Instant.now()).build();
    IdRules.check(feed.getId());
    Labels.check(feed.getLabels());
    feed.setChannels(ChannelMode.parse(feed.getChannels()).toString());
    if (feed.getUrl() != null) {
      String url = feed.getUrl().strip();
      rules.check(url);
      feed.setUrl(Urls.scheme(url) + url.substring(url.indexOf(':')));
    }
    synchronized (this) {
      Feed known = feeds.get(feed.getId()).orElse(null);
      if (known != null) {
        return Feed.newBuilder(feed)
            .setOwner(known.getOwner())
            .setAddedAt(known.getAddedAt())
            .setPaused(known.getPaused())
            .build()
            .equals(known);
      }
      if (feeds.all().size() >= MAX_FEEDS) {
        throw new IllegalArgumentException(
            "there may be at most " + MAX_FEEDS + " feeds; remove one");
      }
      if (isMovable(feed)) {
        feed.setOwner(owners.leastBusy(this::pulledBy));
      }
      statuses.remove(feed.getId());
      feeds.put(feed.getId(), feed);
      reconcile();
      return true;
    }
  }

  /** Pauses or resumes a feed. False if there is none. */
  public synchronized boolean setPaused(String id, boolean paused) throws InterruptedException {
    Optional<Feed> feed = feeds.get(id);
    feed.ifPresent(known -> feeds.put(id, Feed.newBuilder(known).setPaused(paused).build()));
    reconcile();
    return feed.isPresent();
  }

  /** Removes a feed, but not its recordings. False if there is none. */
  public synchronized boolean remove(String id) throws InterruptedException {
    Optional<Feed> known = feeds.get(id);
    feeds.remove(id);
    reconcile();
    known.ifPresent(outages::removed);
    statuses.remove(id);
    healths.remove(id);
    ConfigurationTopic.Table<TakenItem> taken = configuration.table(TakenItem.class);
    taken.under(id + "/").keySet().forEach(taken::remove);
    return known.isPresent();
  }

  /**
   * Opens a pushed stream, and adds its feed if that is new.
   *
   * @throws IllegalArgumentException if the feed is paused or pulled, or too many streams are open
   */
  public PushedStream push(String id, int rate) throws InterruptedException {
    if (feeds.get(id).isEmpty()) {
      add(Feed.newBuilder().setId(id));
    }
    BooleanSupplier isWanted =
        () -> feeds.get(id).filter(feed -> feed.getUrl() == null && !feed.getPaused()).isPresent();
    if (!isWanted.getAsBoolean()) {
      throw new IllegalArgumentException(
          "the feed is paused, or is pulled from a URL; choose another");
    }
    if (pushed.size() >= MAX_STREAMS) {
      throw new IllegalArgumentException(
          MAX_STREAMS + " streams are open already; try again later");
    }
    FeedHealth health = health(id);
    health.streams.incrementAndGet();
    var stream =
        new PushedStream(lane, feeds.get(id).orElseThrow(), health, rate, isWanted, this::closed);
    pushed.add(stream);
    return stream;
  }

  /** How many seconds a live feed of this process is behind; empty for any other. */
  public OptionalDouble lagSeconds(String id) {
    FeedHealth health = healths.get(id);
    return health == null
            || statuses.get(id).filter(status -> status.getState().equals("live")).isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.max(health.lagSeconds(), lane.overloadPolicy().lagSeconds()));
  }

  /** Returns once the feeds' last audio is durable. */
  @Override
  public synchronized void close() throws InterruptedException {
    scheduler.shutdown();
    web = null;
    pullers.values().forEach(puller -> puller.stop(STOPPED));
    Instant deadline = Instant.now().plus(STOP_TIMEOUT);
    closePushed();
    for (FeedPuller puller : pullers.values()) {
      puller.join(deadline);
      FeedHealth health = health(puller.feed.getId());
      if (!health.hasEnded()) {
        health.down(STOPPED);
      }
    }
    lane.transcripts().close();
  }

  /** In parallel, since each waits for Kafka to acknowledge its last audio. */
  private void closePushed() throws InterruptedException {
    List<Callable<Boolean>> closings = new ArrayList<>();
    for (PushedStream stream : pushed) {
      closings.add(
          () -> {
            stream.close(STOPPED);
            return true;
          });
    }
    ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("earshot-stop"));
    try {
      threads.invokeAll(closings, STOP_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } finally {
      threads.shutdown();
    }
  }

  private void closed(PushedStream stream, String feed, @Nullable String fault) {
    pushed.remove(stream);
    FeedHealth health = healths.get(feed);
    if (health != null && health.streams.decrementAndGet() == 0) {
      health.set(
          fault == null ? "waiting" : "down", fault, fault == null ? null : Alarms.CONNECTION_LOST);
    }
  }

  private synchronized void reconcile() throws InterruptedException {
    GuardedHttp http = web;
    if (http == null) {
      return;
    }
    for (FeedPuller puller : List.copyOf(pullers.values())) {
      String id = puller.feed.getId();
      if (!puller.feed.equals(feeds.get(id).orElse(null))) {
        // It may have been removed, and another added under its id.
        boolean isStillOwn =
            feeds
                .get(id)
                .filter(now -> isOwn(now) && now.getAddedAt().equals(puller.feed.getAddedAt()))
                .isPresent();
        puller.stop(isStillOwn ? Outages.PAUSED : null);
        puller.join(Instant.now().plus(STOP_TIMEOUT));
        pullers.remove(id);
        if (isStillOwn) {
          outages.paused(id);
        } else {
          outages.release(id);
        }
      }
    }
    for (Feed feed : feeds.all()) {
      String id = feed.getId();
      if (isMovable(feed) && owners.inherits(feed.getOwner(), id)) {
        LOG.warn("The feed {} is taken over from a process that is gone", id);
        feeds
            .get(id)
            .ifPresent(now -> feeds.put(id, Feed.newBuilder(now).setOwner(owners.self()).build()));
      } else if (isOwn(feed)
          && feed.getUrl() != null
          && !feed.getPaused()
          && !pullers.containsKey(id)) {
        var items = new FeedItems(feed, uploads, configuration.table(TakenItem.class));
        pullers.put(id, new FeedPuller(feed, lane, health(id), rules, http, items));
      }
    }
  }

  /** A folder is on one machine, and a pushed feed is wherever its client connects. */
  private static boolean isMovable(Feed feed) {
    return feed.getUrl() != null && !feed.getUrl().startsWith("file:");
  }

  private long pulledBy(String process) {
    return feeds.all().stream()
        .filter(feed -> isMovable(feed) && feed.getOwner().equals(process))
        .count();
  }

  private boolean isOwn(Feed feed) {
    return feed.getOwner().equals(lane.instance());
  }

  private FeedHealth health(String id) {
    return healths.computeIfAbsent(
        id, unseen -> new FeedHealth(id, statuses, outages, () -> isElsewhere(id)));
  }

  private boolean isElsewhere(String id) {
    return feeds.get(id).filter(feed -> feed.getUrl() != null && !isOwn(feed)).isPresent();
  }

  private void tickWriters() throws InterruptedException {
    for (StreamSession session : lane.sessions()) {
      session.writer().tick();
    }
  }

  private void every(Duration interval, Task task) {
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          } catch (RuntimeException e) {
            LOG.debug("A periodic task of the feeds failed, and will be retried", e);
          }
        };
    scheduler.scheduleWithFixedDelay(guarded, 0, interval.toMillis(), TimeUnit.MILLISECONDS);
  }
}
