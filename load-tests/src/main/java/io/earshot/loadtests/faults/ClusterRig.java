package io.earshot.loadtests.faults;

import io.earshot.kafka.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;

/**
 * Three brokers, a registry, and two processes for each role. Ingest and query share theirs, as do
 * features and decode.
 */
public final class ClusterRig implements SystemUnderTest {
  private static final String FRONT = "ingest,query";
  private static final String WORKER = "features,decode";
  private static final String INDEX = "index";

  /** Some faults end before Kafka has noticed, and some after. */
  private static final int MAX_BRIEF_MILLIS = 2000;

  private static final int NOTICED_MILLIS = 11_000;

  private interface Fault {
    String cause(Random random) throws IOException, InterruptedException;
  }

  private final LocalKafka kafka;
  private final Map<String, List<EarshotProcess>> members = new LinkedHashMap<>();

  /**
   * The faults still to come, drawn without replacement so that each kind occurs about as often.
   */
  private final List<Fault> pendingFaults = new ArrayList<>();

  public ClusterRig(Path work, List<String> more) throws IOException, InterruptedException {
    kafka = new LocalKafka(work);
    for (String roles : List.of(INDEX, WORKER, FRONT)) {
      List<String> options = new ArrayList<>(more);
      Collections.addAll(
          options,
          "--role=" + roles,
          "--kafka=" + cluster().kafka(),
          "--schema-registry=" + cluster().schemaRegistry(),
          "--replication=3",
          "--standbys=1",
          "--partitions=2",
          "--threads=1",
          "--archive=" + work.resolve("archive"));
      members.put(
          roles, List.of(new EarshotProcess(work, options), new EarshotProcess(work, options)));
      for (EarshotProcess member : with(roles)) {
        member.start();
      }
    }
  }

  @Override
  public List<EarshotProcess> fronts() {
    return with(FRONT);
  }

  @Override
  public Cluster cluster() {
    return kafka.cluster();
  }

  @Override
  public String injectFault(Random random) throws IOException, InterruptedException {
    if (pendingFaults.isEmpty()) {
      refillFaults(random);
    }
    return pendingFaults.remove(0).cause(random);
  }

  @Override
  public void close() throws IOException {
    members.values().forEach(pair -> pair.forEach(ManagedProcess::kill));
    kafka.close();
  }

  private void refillFaults(Random order) {
    pendingFaults.add(random -> "kill " + WORKER + kill(any(with(WORKER), random), random));
    members.forEach(
        (roles, pair) ->
            pendingFaults.add(random -> "pause " + roles + pause(any(pair, random), random)));
    for (String roles : List.of(WORKER, INDEX)) {
      pendingFaults.add(random -> "wipe " + roles + wipe(any(with(roles), random)));
    }
    pendingFaults.add(random -> "kill a broker" + kill(any(kafka.brokers, random), random));
    pendingFaults.add(random -> "pause a broker" + pause(any(kafka.brokers, random), random));
    pendingFaults.add(random -> "kill the registry" + kill(kafka.registry, random));
    pendingFaults.add(
        random -> {
          kafka.relays.forEach(TcpRelay::cut);
          return "cut all connections to the brokers";
        });
    Collections.shuffle(pendingFaults, order);
    pendingFaults.add(0, random -> failOver());
    pendingFaults.add(1, random -> "kill " + FRONT + kill(any(with(FRONT), random), random));
  }

  /** Kills each index process in turn, so at least one of them is an owner. */
  private String failOver() throws IOException, InterruptedException {
    var report = new StringBuilder("kill index; complete again after");
    for (EarshotProcess index : with(INDEX)) {
      long began = System.nanoTime();
      index.kill();
      awaitComplete();
      report.append(String.format(Locale.ROOT, " %.1f s", (System.nanoTime() - began) / 1e9));
      index.start();
      awaitComplete();
    }
    return report.toString();
  }

  private static String kill(ManagedProcess victim, Random random)
      throws IOException, InterruptedException {
    victim.kill();
    String length = waitRandomly(random);
    victim.start();
    return length;
  }

  private static String pause(ManagedProcess victim, Random random)
      throws IOException, InterruptedException {
    victim.signal("STOP");
    try {
      return waitRandomly(random);
    } finally {
      victim.signal("CONT");
    }
  }

  private static String wipe(EarshotProcess member) throws IOException, InterruptedException {
    member.kill();
    member.wipeState();
    member.start();
    return "";
  }

  private static String waitRandomly(Random random) throws InterruptedException {
    int millis = random.nextInt(MAX_BRIEF_MILLIS) + (random.nextInt(3) == 0 ? NOTICED_MILLIS : 0);
    Thread.sleep(millis);
    return " for " + millis / 1000 + " s";
  }

  private List<EarshotProcess> with(String roles) {
    return Objects.requireNonNull(members.get(roles));
  }

  private static <T> T any(List<T> all, Random random) {
    return all.get(random.nextInt(all.size()));
  }
}
