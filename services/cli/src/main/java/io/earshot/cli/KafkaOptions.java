package io.earshot.cli;

import io.earshot.speech.lexicon.TextFiles;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The properties of the clients of an outside Kafka. */
final class KafkaOptions {
  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, such as those for TLS and SASL.")
  private @Nullable Path file;

  @Option(
      names = "--kafka-property",
      paramLabel = "NAME=VALUE",
      description = "One such property, which outranks the file's; may be repeated.")
  private List<String> singles = new ArrayList<>();

  Map<String, String> properties() throws IOException {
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
