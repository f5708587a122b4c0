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
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Follows the topic on which the index's owners say where they answer. */
final class IndexOwners implements AutoCloseable {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(2);

  private final Map<Integer, String> urls = new ConcurrentHashMap<>();
  private final TopicFollower follower;
  private final String ownUrl;

  private @Nullable HttpClient http;

  IndexOwners(Cluster cluster, Records records, String ownUrl) {
    this.ownUrl = ownUrl;
    follower =
        new TopicFollower(
            cluster,
            Topics.INDEX_OWNERS,
            record -> {
              IndexOwner owner = records.read(record.topic(), record.value(), IndexOwner.class);
              urls.put(owner.getPartition(), owner.getUrl());
            });
    follower.follow(Daemons.named("earshot-owners"));
  }

  /** A partition that this process does not hold. */
  IndexPartition partition(int number) {
    String url = urls.get(number);
    if (url == null || url.equals(ownUrl)) {
      throw new IndexUnavailableException(number, null);
    }
    return new RemotePartition(http(), url, number);
  }

  @Override
  public void close() {
    follower.close();
  }

  /** Made when first needed, since a process that holds the whole index never does. */
  private synchronized HttpClient http() {
    if (http == null) {
      http =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .proxy(HttpClient.Builder.NO_PROXY)
              .connectTimeout(CONNECT_TIMEOUT)
              .build();
    }
    return http;
  }
}
