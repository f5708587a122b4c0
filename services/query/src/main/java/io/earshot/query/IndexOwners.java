package io.earshot.query;

import io.earshot.pipeline.Daemons;
import io.earshot.pipeline.cluster.Cluster;
import io.earshot.pipeline.cluster.Records;
import io.earshot.pipeline.cluster.TopicFollower;
import io.earshot.pipeline.cluster.Topics;
import io.earshot.pipeline.index.IndexPartition;
import io.earshot.pipeline.index.IndexUnavailableException;
import io.earshot.schemas.IndexOwner;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Follows the topic on which the index's owners say where they answer. */
final class IndexOwners implements AutoCloseable {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(2);

  private final Map<Integer, IndexOwner> owners = new ConcurrentHashMap<>();
  private final TopicFollower follower;
  private final String ownUrl;

  /** By the certificate that each trusts; empty for plain HTTP. */
  private final Map<String, HttpClient> clients = new HashMap<>();

  IndexOwners(Cluster cluster, Records records, String ownUrl) {
    this.ownUrl = ownUrl;
    follower =
        new TopicFollower(
            cluster,
            Topics.INDEX_OWNERS,
            record -> {
              IndexOwner owner = records.read(record.topic(), record.value(), IndexOwner.class);
              owners.put(owner.getPartition(), owner);
            });
    follower.follow(Daemons.named("earshot-owners"));
  }

  /** A partition that this process does not hold. */
  IndexPartition partition(int number) {
    IndexOwner owner = owners.get(number);
    if (owner == null || owner.getUrl().equals(ownUrl)) {
      throw new IndexUnavailableException(number, null);
    }
    return new RemotePartition(
        http(certificateOf(owner)), owner.getUrl(), owner.getSecret(), number);
  }

  @Override
  public void close() {
    follower.close();
  }

  /** Made when first needed, since a process that holds the whole index never does. */
  private synchronized HttpClient http(String certificate) {
    HttpClient http = clients.get(certificate);
    if (http == null) {
      clients.keySet().retainAll(owners.values().stream().map(IndexOwners::certificateOf).toList());
      http =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .proxy(HttpClient.Builder.NO_PROXY)
              .connectTimeout(CONNECT_TIMEOUT)
              .sslContext(Tls.pinnedTo(certificate))
              .build();
      clients.put(certificate, http);
    }
    return http;
  }

  private static String certificateOf(IndexOwner owner) {
    return Objects.requireNonNullElse(owner.getCertificate(), "");
  }
}
