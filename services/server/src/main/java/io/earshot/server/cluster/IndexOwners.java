package io.earshot.server.cluster;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Records;
import io.earshot.kafka.TopicFollower;
import io.earshot.kafka.Topics;
import io.earshot.query.IndexPartition;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.IndexUnavailableException;
import io.earshot.query.PartitionLocator;
import io.earshot.schemas.IndexOwner;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.IntFunction;
import okhttp3.OkHttpClient;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds the index's partitions in a cluster, from the topic on which their owners announce
 * themselves.
 */
public final class IndexOwners implements PartitionLocator, AutoCloseable {
  private static final Duration REFRESH_TIMEOUT = Duration.ofSeconds(1);

  /** Owners and standbys, by their records' keys. */
  private final Map<String, IndexOwner> owners = new ConcurrentHashMap<>();

  private final TopicFollower follower;
  private final Admin admin;
  private final TopicPartition topic;
  private final String ownUrl;
  private final IntFunction<Optional<IndexPartition>> own;

  /** One for each pinned certificate; the key is empty for plain HTTP. */
  private final Map<String, OkHttpClient> clients = new HashMap<>();

  public IndexOwners(
      Cluster cluster,
      Admin admin,
      Records records,
      String ownUrl,
      IntFunction<Optional<IndexPartition>> own) {
    this.admin = admin;
    topic = cluster.partition(Topics.INDEX_OWNERS, 0);
    this.ownUrl = ownUrl;
    this.own = own;
    follower =
        new TopicFollower(
            cluster,
            Topics.INDEX_OWNERS,
            record ->
                owners.put(String.valueOf(record.key()), records.read(record, IndexOwner.class)));
    follower.follow(Daemons.named("earshot-owners"));
  }

  /**
   * Trusts the topic over local state: after a long pause, this process may not know that it was
   * replaced.
   */
  @Override
  public IndexPartition partition(int number) {
    IndexOwner owner = owners.get(String.valueOf(number));
    return owner == null || owner.getUrl().equals(ownUrl)
        ? own.apply(number).orElseThrow(() -> new IndexUnavailableException(number, null))
        : remote(owner);
  }

  @Override
  public Found searchStandby(int number, Search search) {
    IndexOwner standby = owners.get(number + Topics.STANDBY);
    if (standby == null) {
      throw new IndexUnavailableException(number, null);
    }
    return remote(standby).searchCopy(search);
  }

  @Override
  public boolean refresh() {
    ListOffsetsOptions options =
        new ListOffsetsOptions().timeoutMs((int) REFRESH_TIMEOUT.toMillis());
    try {
      long end =
          admin
              .listOffsets(Map.of(topic, OffsetSpec.latest()), options)
              .partitionResult(topic)
              .get()
              .offset();
      return follower.awaitOffset(end, REFRESH_TIMEOUT);
    } catch (ExecutionException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private RemotePartition remote(IndexOwner holder) {
    return new RemotePartition(
        http(certificateOf(holder)), holder.getUrl(), holder.getSecret(), holder.getPartition());
  }

  @Override
  public void close() {
    follower.close();
  }

  /** Made on first use, since a process that holds the whole index needs none. */
  private synchronized OkHttpClient http(String certificate) {
    OkHttpClient http = clients.get(certificate);
    if (http == null) {
      clients.keySet().retainAll(owners.values().stream().map(IndexOwners::certificateOf).toList());
      http = RemotePartition.clientFor(certificate);
      clients.put(certificate, http);
    }
    return http;
  }

  private static String certificateOf(IndexOwner owner) {
    return Objects.requireNonNullElse(owner.getCertificate(), "");
  }
}
