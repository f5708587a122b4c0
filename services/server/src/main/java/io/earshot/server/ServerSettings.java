package io.earshot.server;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Role;
import io.earshot.language.lexicon.Lexicon;
import io.earshot.server.storage.StorageSettings;
import io.earshot.speech.Preset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a process runs, and where.
 *
 * @param data where everything is kept; a process that only answers queries keeps nothing
 * @param port of the HTTP service; 0 for any that is free
 * @param serde the name of the class that reads and writes Avro records
 * @param partitions of the index, if its topics have to be created
 * @param backlog uploads are refused while more audio than this waits to be indexed
 * @param lexicon the user's own pronunciations for queries, if any
 */
public record ServerSettings(
    Set<Role> roles,
    Path data,
    String host,
    int port,
    Kafka kafka,
    String serde,
    int partitions,
    Decoding decoding,
    Duration backlog,
    @Nullable Lexicon lexicon,
    LiveSettings live,
    AccessSettings access,
    StorageSettings storage) {
  /** The HTTP port of a server that is given none. */
  public static final int DEFAULT_PORT = 8750;

  /** The backlog that is allowed unless another is given. */
  public static final Duration DEFAULT_BACKLOG = Duration.ofHours(24);

  /** Where Kafka and the Schema Registry are. */
  public sealed interface Kafka {}

  /** In this process, on these loopback ports; 0 for any that is free. */
  public record Embedded(int brokerPort, int registryPort) implements Kafka {}

  /**
   * In other processes, at these addresses.
   *
   * @param properties for every Kafka client and for the serde
   * @param secretsKey the file of the key that seals secrets on the topics, if there is one
   */
  public record External(
      String bootstrapServers,
      String registryUrl,
      Map<String, String> properties,
      @Nullable Path secretsKey)
      implements Kafka {
    /** A cluster that keeps no passwords and no webhooks. */
    public External(String bootstrapServers, String registryUrl, Map<String, String> properties) {
      this(bootstrapServers, registryUrl, properties, null);
    }
  }

  /**
   * How new audio is recognised.
   *
   * @param model a model's name or folder; null for the best one for the preset
   */
  public record Decoding(
      Preset preset, @Nullable Path model, int threads, SecondPassSettings secondPass) {
    /** With the default {@link SecondPassSettings}. */
    public Decoding(Preset preset, @Nullable Path model, int threads) {
      this(preset, model, threads, SecondPassSettings.DEFAULT);
    }
  }

  /** Settings in which queries are pronounced by the model alone. */
  public ServerSettings(
      Set<Role> roles,
      Path data,
      String host,
      int port,
      Kafka kafka,
      String serde,
      int partitions,
      Decoding decoding,
      Duration backlog) {
    this(roles, data, host, port, kafka, serde, partitions, decoding, backlog, null);
  }

  /** Settings with the default {@link LiveSettings}. */
  public ServerSettings(
      Set<Role> roles,
      Path data,
      String host,
      int port,
      Kafka kafka,
      String serde,
      int partitions,
      Decoding decoding,
      Duration backlog,
      @Nullable Lexicon lexicon) {
    this(
        roles,
        data,
        host,
        port,
        kafka,
        serde,
        partitions,
        decoding,
        backlog,
        lexicon,
        LiveSettings.DEFAULT,
        AccessSettings.DEFAULT,
        StorageSettings.DEFAULT);
  }

  /** These settings with others for feeds, webhooks and the archive. */
  public ServerSettings withLive(LiveSettings other) {
    return new ServerSettings(
        roles,
        data,
        host,
        port,
        kafka,
        serde,
        partitions,
        decoding,
        backlog,
        lexicon,
        other,
        access,
        storage);
  }

  /** These settings with others for keys and TLS. */
  public ServerSettings withAccess(AccessSettings other) {
    return new ServerSettings(
        roles,
        data,
        host,
        port,
        kafka,
        serde,
        partitions,
        decoding,
        backlog,
        lexicon,
        live,
        other,
        storage);
  }

  /** These settings with others for retention and the disk. */
  public ServerSettings withStorage(StorageSettings other) {
    return new ServerSettings(
        roles,
        data,
        host,
        port,
        kafka,
        serde,
        partitions,
        decoding,
        backlog,
        lexicon,
        live,
        access,
        other);
  }

  /** These settings with other pronunciations for queries. */
  public ServerSettings withLexicon(@Nullable Lexicon own) {
    return new ServerSettings(
        roles,
        data,
        host,
        port,
        kafka,
        serde,
        partitions,
        decoding,
        backlog,
        own,
        live,
        access,
        storage);
  }

  /** Whether it is a command's own, which may be gone again after one search. */
  boolean isTemporary() {
    return kafka instanceof Embedded && !live.reachesOut();
  }

  boolean refines() {
    return roles.contains(Role.INDEX) && decoding.secondPass.refineShare() > 0;
  }

  /** Every role on free loopback ports, for a command that needs a server only while it runs. */
  public static ServerSettings temporary(Path data, Preset preset, @Nullable Path model) {
    return new ServerSettings(
            EnumSet.allOf(Role.class),
            data,
            "127.0.0.1",
            0,
            new Embedded(0, 0),
            Cluster.DEFAULT_SERDE,
            1,
            new Decoding(preset, model, Runtime.getRuntime().availableProcessors()),
            DEFAULT_BACKLOG)
        .withLive(LiveSettings.temporary(null, null));
  }
}
