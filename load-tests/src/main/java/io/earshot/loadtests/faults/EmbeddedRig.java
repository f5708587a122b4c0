package io.earshot.loadtests.faults;

import io.earshot.kafka.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** The embedded default, which is killed. */
public final class EmbeddedRig implements SystemUnderTest {
  private final EarshotProcess only;

  public EmbeddedRig(Path work, List<String> options) throws IOException, InterruptedException {
    only = new EarshotProcess(work, options);
    only.start();
  }

  @Override
  public List<EarshotProcess> fronts() {
    return List.of(only);
  }

  @Override
  public Cluster cluster() {
    return only.server().cluster();
  }

  @Override
  public String injectFault(Random random) throws IOException, InterruptedException {
    only.kill();
    only.start();
    return "kill";
  }

  @Override
  public void close() {
    only.kill();
  }
}
