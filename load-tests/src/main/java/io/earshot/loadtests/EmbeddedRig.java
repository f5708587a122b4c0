package io.earshot.loadtests;

import io.earshot.pipeline.cluster.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** The embedded default, which is killed. */
final class EmbeddedRig implements Rig {
  private final Member only;

  EmbeddedRig(Path work) throws IOException, InterruptedException {
    only = new Member(work, List.of());
    only.start();
  }

  @Override
  public List<Member> fronts() {
    return List.of(only);
  }

  @Override
  public Cluster cluster() {
    return only.server().cluster();
  }

  @Override
  public String disturb(Random random) throws IOException, InterruptedException {
    only.kill();
    only.start();
    return "kill";
  }

  @Override
  public void close() {
    only.kill();
  }
}
