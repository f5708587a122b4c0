package io.earshot.ingest.feed;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.ConsumerGroups;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Topics;
import io.earshot.net.StopSignal;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The live processes that pull feeds. They form a consumer group only so that Kafka detects when
 * one dies. Its partition assignment is not used, because each move of a running feed leaves a gap.
 */
public final class FeedOwners implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FeedOwners.class);
  private static final String GROUP = "earshot-feeds";
  private static final Duration INTERVAL = Duration.ofSeconds(1);

  /**
   * After a start or an outage, other processes get this long to rejoin before their feeds move.
   */
  private static final Duration GRACE = Duration.ofSeconds(15);

  private final String self;
  private final StopSignal stop = new StopSignal();

  /** Empty while the membership is unknown. */
  private volatile Set<String> members = Set.of();

  private volatile Instant knownSince = Instant.MAX;

  /** Knows only this process until {@link #join} is called. */
  public FeedOwners(String self) {
    this.self = self;
  }

  /** Keeps this process in the cluster's group until it is closed. */
  public void join(Cluster cluster, Admin admin) {
    Daemons.named("earshot-feed-owners")
        .newThread(
            () -> {
              while (stop.pause(INTERVAL)) {
                followGroup(cluster, admin);
              }
            })
        .start();
  }

  String self() {
    return self;
  }

  /** The process that is to pull a new feed. */
  String leastBusy(ToLongFunction<String> feedsOf) {
    return members.stream().min(Comparator.comparingLong(feedsOf)).orElse(self);
  }

  /**
   * Whether the owner is gone and this process takes over. Rendezvous hashing makes all processes
   * agree.
   */
  boolean inherits(String owner, String id) {
    Set<String> alive = members;
    return !alive.contains(owner)
        && Instant.now().minus(GRACE).isAfter(knownSince)
        && alive.stream()
            .max(Comparator.comparing(member -> DigestUtils.sha256Hex(member + id)))
            .filter(self::equals)
            .isPresent();
  }

  @Override
  public void close() {
    stop.stop();
  }

  private void followGroup(Cluster cluster, Admin admin) {
    Consumer<String, byte[]> consumer = cluster.newConsumer(GROUP, self);
    try {
      consumer.subscribe(List.of(cluster.named(Topics.MODEL_CHOICE)));
      while (!stop.isStopped()) {
        consumer.poll(INTERVAL);
        refreshMembers(admin, cluster.named(GROUP));
      }
    } catch (KafkaException e) {
      LOG.debug("Left the group of feed owners, and will rejoin", e);
    } catch (InterruptedException e) {
      stop.stop();
    } finally {
      setMembers(Set.of());
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void refreshMembers(Admin admin, String group) throws InterruptedException {
    try {
      setMembers(
          ConsumerGroups.members(admin, group).stream()
              .map(id -> id.replaceFirst(Pattern.quote(group + "-"), ""))
              .collect(Collectors.toSet()));
    } catch (ExecutionException | TimeoutException e) {
      LOG.debug("The feed owners could not be listed", e);
      setMembers(Set.of());
    }
  }

  private void setMembers(Set<String> alive) {
    boolean isAmong = alive.contains(self);
    if (!isAmong || members.isEmpty()) {
      knownSince = isAmong ? Instant.now() : Instant.MAX;
    }
    members = isAmong ? alive : Set.of();
  }
}
