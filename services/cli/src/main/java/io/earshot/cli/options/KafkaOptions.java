package io.earshot.cli.options;

import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.UserError;
import io.earshot.kafka.Cluster;
import io.earshot.language.text.TextFiles;
import io.earshot.server.ServerSettings;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** An outside Kafka and Schema Registry, and the properties of their clients. */
public final class KafkaOptions {
  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description = "The brokers of a cluster, instead of the embedded one.")
  private @Nullable String kafka;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "That cluster's Schema Registry; several URLs of it with commas.")
  private @Nullable String schemaRegistry;

  @Option(
      names = "--topic-prefix",
      paramLabel = "TEXT",
      description = "What the names of topics, groups, transactions and subjects start with.")
  private @Nullable String prefix;

  @Option(
      names = "--adopt-topics",
      paramLabel = "NAME",
      split = ",",
      description = "Topics that an operator made for Earshot, with commas.")
  private List<String> adopted = new ArrayList<>();

  @Option(
      names = "--replication",
      paramLabel = "N",
      description = "The replication factor of new topics. Default: the brokers' own.")
  private @Nullable Integer replication;

  @Option(
      names = "--standbys",
      paramLabel = "N",
      description = "Standby replicas of each store. Default: 0")
  private @Nullable Integer standbys;

  @Option(
      names = "--secrets-key",
      paramLabel = "FILE",
      description = "Random text that seals feeds' URLs and webhooks on the topics.")
  private @Nullable Path secretsKey;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, such as those for TLS and SASL.")
  private @Nullable Path file;

  @Option(
      names = "--kafka-property",
      paramLabel = "NAME=VALUE",
      description = "One client property, which overrides the file's; may be repeated.")
  private List<String> singles = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Empty for the embedded default. */
  public Optional<ServerSettings.External> outside() throws IOException {
    if (kafka == null && schemaRegistry == null) {
      new TypedFlags(command)
          .refuse(
              "without --kafka",
              "--replication",
              "--standbys",
              "--topic-prefix",
              "--adopt-topics",
              "--secrets-key",
              "--kafka-config",
              "--kafka-property");
      return Optional.empty();
    }
    new TypedFlags(command).refuse("with --kafka", "--kafka-port", "--registry-port");
    if (kafka == null || schemaRegistry == null) {
      throw new UserError("--kafka and --schema-registry go together; give both or neither");
    }
    if (schemaRegistry.contains("@")) {
      throw new UserError(
          "give the registry's user as basic.auth.user.info in --kafka-config, not in its URL");
    }
    if (!Arrays.stream(schemaRegistry.split(",", -1))
        .allMatch(url -> url.strip().matches("https?://[^\\s/]+\\S*"))) {
      throw new UserError(
          "--schema-registry must be a URL, such as http://localhost:8081, or several with commas");
    }
    Map<String, String> all = properties();
    Optional.ofNullable(replication)
        .ifPresent(count -> all.put(Cluster.REPLICATION, count.toString()));
    Optional.ofNullable(standbys).ifPresent(count -> all.put(Cluster.STANDBYS, count.toString()));
    if (!all.getOrDefault(Cluster.REPLICATION, "1").matches("[1-9]")
        || !all.getOrDefault(Cluster.STANDBYS, "0").matches("\\d")) {
      throw new UserError("--replication must be 1 to 9, and --standbys 0 to 9");
    }
    Optional.ofNullable(prefix).ifPresent(text -> all.put(Cluster.PREFIX, text));
    if (!all.getOrDefault(Cluster.PREFIX, "").matches("([A-Za-z0-9][A-Za-z0-9._-]{0,99})?")) {
      throw new UserError(
          "--topic-prefix must be up to 100 letters, digits, dots, hyphens and underscores, and start with a letter or digit");
    }
    if (!adopted.isEmpty()) {
      all.put(Cluster.ADOPTED, String.join(",", adopted));
    }
    return Optional.of(new ServerSettings.External(kafka, schemaRegistry, all, secretsKey));
  }

  private Map<String, String> properties() throws IOException {
    Map<String, String> all = new HashMap<>();
    if (file != null) {
      var read = new Properties();
      try {
        read.load(new StringReader(TextFiles.decode(Files.readAllBytes(file))));
      } catch (IllegalArgumentException e) {
        throw new UserError(file + " has a malformed escape; write each backslash twice");
      }
      read.stringPropertyNames().forEach(name -> all.put(name, read.getProperty(name).strip()));
    }
    for (String single : singles) {
      String[] parts = single.split("=", 2);
      if (parts.length < 2) {
        throw new UserError("--kafka-property must be NAME=VALUE");
      }
      all.put(parts[0].strip(), parts[1].strip());
    }
    // A file that is shared with other clients may name brokers, but --kafka does that here.
    all.remove("bootstrap.servers");
    return all;
  }
}
