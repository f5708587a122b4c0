package io.earshot.loadtests.faults;

import io.earshot.loadtests.support.ServedEarshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** An Earshot with a data folder that outlasts its processes. */
public final class EarshotProcess implements ManagedProcess {
  private final Path data;
  private final List<String> options;
  private volatile @Nullable ServedEarshot server;

  EarshotProcess(Path work, List<String> options) throws IOException {
    data = Files.createTempDirectory(Files.createDirectories(work), "data");
    this.options = Stream.concat(Stream.of("--allow-private-urls"), options.stream()).toList();
  }

  @Override
  public void start() throws IOException, InterruptedException {
    server =
        new ServedEarshot(
            Path.of(System.getProperty("launcher")), data, options.toArray(String[]::new));
  }

  @Override
  public ProcessHandle handle() {
    return server().handle();
  }

  /** The latest process, which may be dead. */
  public ServedEarshot server() {
    return Objects.requireNonNull(server);
  }

  void wipeState() throws IOException {
    Utils.delete(data.resolve("state").toFile());
  }
}
