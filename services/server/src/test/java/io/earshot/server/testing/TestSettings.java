package io.earshot.server.testing;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Role;
import io.earshot.server.LiveSettings;
import io.earshot.server.SecondPassSettings;
import io.earshot.server.ServerSettings;
import io.earshot.server.ServerSettings.Decoding;
import io.earshot.speech.Preset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Settings on free loopback ports. */
public final class TestSettings {
  /** It needs no download, and is quick. */
  public static final Path BUNDLED = Path.of("cmu-en-us");

  private TestSettings() {}

  public static ServerSettings embedded(Path data, int partitions) {
    return of(
        EnumSet.allOf(Role.class),
        data,
        0,
        new ServerSettings.Embedded(0, 0),
        partitions,
        ServerSettings.DEFAULT_BACKLOG);
  }

  /** Feeds and webhooks may reach loopback, and a folder may be watched. */
  public static ServerSettings live(Path data, Path watched) {
    return embedded(data, 1)
        .withLive(new LiveSettings(true, true, List.of(watched), null, null, null, null));
  }

  public static ServerSettings joining(
      Cluster cluster, Path data, Duration backlog, Role... roles) {
    return of(
        Set.of(roles),
        data,
        0,
        new ServerSettings.External(
            cluster.kafka(), cluster.schemaRegistry(), cluster.properties()),
        1,
        backlog);
  }

  public static ServerSettings of(
      Set<Role> roles,
      Path data,
      int port,
      ServerSettings.Kafka kafka,
      int partitions,
      Duration backlog) {
    return new ServerSettings(
        roles,
        data,
        "127.0.0.1",
        port,
        kafka,
        Cluster.DEFAULT_SERDE,
        partitions,
        new Decoding(Preset.DEFAULT, BUNDLED, 2),
        backlog);
  }

  /** A whole core refines what is asked for, and what has at most this confidence. */
  public static ServerSettings refining(Path data, double below) {
    return new ServerSettings(
        EnumSet.allOf(Role.class),
        data,
        "127.0.0.1",
        0,
        new ServerSettings.Embedded(0, 0),
        Cluster.DEFAULT_SERDE,
        2,
        new Decoding(Preset.DEFAULT, BUNDLED, 2, new SecondPassSettings(0, 1, below)),
        ServerSettings.DEFAULT_BACKLOG);
  }
}
