package io.earshot.cli.operate;

import io.earshot.cli.options.DataOptions;
import io.earshot.cli.options.KafkaOptions;
import io.earshot.cli.options.RecogniserOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.Failures;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.ingest.DiskReserve;
import io.earshot.ingest.RefusedException;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.external.ClusterCheck;
import io.earshot.server.storage.DataFolder;
import io.earshot.speech.gaussian.mixtures.TiedMixtures;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.whisper.PublishedWhisper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** Checks what a server needs, without starting one. */
@Command(
    name = "doctor",
    description = "Checks Java, the processor, the disk, the model and Kafka.")
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class DoctorCommand implements Callable<Integer> {
  @ParentCommand private RootCommand earshot;
  @Mixin private DataOptions data;
  @Mixin private RecogniserOptions recogniser;
  @Mixin private KafkaOptions kafka;
  private boolean isWell = true;

  private interface Check {
    String finding() throws IOException, InterruptedException;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = data.folder(earshot.terminal());
    Optional<Cluster> cluster =
        kafka
            .outside()
            .map(
                it ->
                    new Cluster(
                        it.bootstrapServers(),
                        it.registryUrl(),
                        Cluster.DEFAULT_SERDE,
                        it.properties()));
    report("java", DoctorCommand::java);
    report("vectors", DoctorCommand::vectors);
    report("disk", () -> disk(folder));
    report("model", this::model);
    report("whisper", DoctorCommand::whisper);
    cluster = cluster.isPresent() ? cluster : DataFolder.clusterOf(folder);
    if (cluster.isPresent()) {
      var check = new ClusterCheck(cluster.get());
      report("kafka", check::brokers);
      report("registry", check::registry);
    } else {
      earshot
          .terminal()
          .println("-      kafka: not checked, as no server is running and --kafka names none");
    }
    return isWell ? ExitCodes.SUCCESS : ExitCodes.ERROR;
  }

  private void report(String name, Check check) throws InterruptedException {
    String line;
    try {
      line = "ok     " + name + ": " + check.finding();
    } catch (IOException | RefusedException e) {
      isWell = false;
      line =
          "FAULT  "
              + name
              + ": "
              + (e instanceof IOException ? Failures.describe(e) : e.getMessage());
    }
    earshot.terminal().println(Terminal.printable(line));
  }

  private static String whisper() throws IOException {
    List<String> installed = new ArrayList<>();
    for (PublishedWhisper size : PublishedWhisper.values()) {
      if (size.model().isInstalled()) {
        size.model().checkFiles();
        installed.add(size.id());
      }
    }
    return installed.isEmpty()
        ? "none; it is fetched at first use, or by 'earshot model pull'"
        : String.join(", ", installed) + ", in " + PublishedWhisper.BASE.folder().getParent();
  }

  private static String java() {
    return "%s, on %d processors"
        .formatted(Runtime.version(), Runtime.getRuntime().availableProcessors());
  }

  private static String vectors() throws IOException {
    int bits = TiedMixtures.vectorBits();
    if (bits == 0) {
      throw new IOException(
          "none, so recognition is slow; use a full JDK, and a processor with fused multiply-add");
    }
    return bits + " bits";
  }

  private static String disk(Path folder) throws IOException {
    Path present = folder.toAbsolutePath();
    while (!Files.exists(present) && present.getParent() != null) {
      present = present.getParent();
    }
    if (!Files.isDirectory(present) || !Files.isWritable(present)) {
      throw new IOException(present + " is not a writable folder; choose another with --data");
    }
    DiskReserve.usual(present).require();
    return String.format(
        Locale.ROOT, "%.1f GB free for %s", present.toFile().getUsableSpace() / 1e9, folder);
  }

  private String model() throws IOException {
    SpeechModel model = recogniser.selected(null);
    if (PublishedWhisper.partsOf(model.id()).stream()
        .anyMatch(size -> !size.model().isInstalled())) {
      return model.id() + ", not fetched yet";
    }
    try {
      model.newRecogniser(recogniser.preset(), model.language());
    } catch (UncheckedIOException e) {
      throw new IOException(Failures.describe(e), e);
    }
    return model.id();
  }
}
