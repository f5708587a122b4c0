package io.earshot.loadtests;

import io.earshot.audio.AudioReader;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.loadtests.faults.AnswerChecker;
import io.earshot.loadtests.faults.AnswerChecker.Found;
import io.earshot.loadtests.faults.ClusterRig;
import io.earshot.loadtests.faults.EmbeddedRig;
import io.earshot.loadtests.faults.LiveChecker;
import io.earshot.loadtests.faults.RetryingSender;
import io.earshot.loadtests.faults.SystemUnderTest;
import io.earshot.loadtests.support.Recordings;
import io.earshot.loadtests.support.ServedEarshot;
import io.earshot.schemas.Alert;
import io.earshot.schemas.wire.AvroSerde;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Sends speech, as uploads and live feeds, while it injects faults, and compares the outcome with
 * an undisturbed run's. It exits with 1 if anything is lost, duplicated or different.
 */
public final class FaultRun {
  private static final int MAX_BYTES = 30 * AudioReader.SAMPLE_RATE * Short.BYTES;
  private static final int MAX_TERMS = 200;
  private static final Duration TIMEOUT = Duration.ofMinutes(5);

  /** One for each fault, by id. */
  private final Map<String, byte[]> recordings = new LinkedHashMap<>();

  private final Map<String, List<Found>> truth = new LinkedHashMap<>();
  private final Random random;
  private int trueAlerts;

  private FaultRun(Path audio, int faults, long seed) throws IOException {
    random = new Random(seed);
    try (Stream<Path> all = Files.list(audio)) {
      List<Path> files =
          all.filter(file -> file.toString().matches(".*\\.(opus|mp3|wav|flac)")).sorted().toList();
      for (int number = 0; number < faults; number++) {
        byte[] samples = Recordings.bytes(files.get(number % files.size()));
        recordings.put("r" + number, Arrays.copyOf(samples, Math.min(samples.length, MAX_BYTES)));
      }
    }
  }

  /** AUDIO_FOLDER WORK_FOLDER cluster|embedded FAULTS SEED, then any options for the servers. */
  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    AvroSerde.trustGeneratedClasses();
    Path work = Path.of(args[1]);
    var run = new FaultRun(Path.of(args[0]), Integer.parseInt(args[3]), Long.parseLong(args[4]));
    List<String> options = List.of(args).subList(5, args.length);
    try (SystemUnderTest undisturbed = new EmbeddedRig(work, options)) {
      run.learnTruth(undisturbed);
    }
    boolean holds;
    boolean isCluster = args[2].equals("cluster");
    try (SystemUnderTest rig =
        isCluster ? new ClusterRig(work, options) : new EmbeddedRig(work, options)) {
      rig.awaitComplete();
      run.watchTerms(rig);
      try (var live = new LiveChecker(rig, run.recordings, run.truth)) {
        boolean filesHold = run.runWithFaults(rig, isCluster);
        holds = live.judge() && filesHold;
      }
    }
    System.exit(holds ? 0 : 1);
  }

  /**
   * The terms are words that were heard, so the audio is sent twice: the second time for alerts.
   */
  private void learnTruth(SystemUnderTest undisturbed) throws IOException, InterruptedException {
    ServedEarshot server = undisturbed.fronts().get(0).server();
    uploadAll(undisturbed, "");
    List<String> words = new ArrayList<>();
    for (String id : recordings.keySet()) {
      words.addAll(server.get("/v1/recordings/" + id + "/transcript").findValuesAsText("text"));
    }
    Collections.shuffle(words, random);
    for (String term :
        words.stream()
            .filter(word -> word.matches("[a-z]{6,}"))
            .distinct()
            .limit(MAX_TERMS)
            .toList()) {
      truth.put(term, AnswerChecker.hitsOf(AnswerChecker.search(server, term)));
    }
    watchTerms(undisturbed);
    uploadAll(undisturbed, "again-");
    trueAlerts = alertIds(undisturbed).size();
  }

  private void uploadAll(SystemUnderTest rig, String prefix) throws InterruptedException {
    for (Map.Entry<String, byte[]> recording : recordings.entrySet()) {
      new RetryingSender(rig, random).upload(prefix + recording.getKey(), recording.getValue());
    }
    awaitIndexed(rig, prefix);
  }

  private boolean runWithFaults(SystemUnderTest rig, boolean scatters)
      throws IOException, InterruptedException, ExecutionException {
    var checker = new AnswerChecker(rig, truth);
    ExecutorService senders = Executors.newCachedThreadPool(Daemons.named("sender"));
    List<Future<?>> sent = new ArrayList<>();
    for (Map.Entry<String, byte[]> recording : recordings.entrySet()) {
      var sender = new RetryingSender(rig, new Random(random.nextLong()));
      boolean isScattered = scatters && sent.size() % 2 == 1;
      sent.add(
          senders.submit(
              () -> {
                if (isScattered) {
                  sender.produceShuffled(recording.getKey(), recording.getValue());
                } else {
                  sender.upload(recording.getKey(), recording.getValue());
                }
                return true;
              }));
      Thread.sleep(random.nextInt(1000));
      System.out.printf("%d: %s%n", sent.size(), rig.injectFault(random));
      rig.awaitComplete();
    }
    for (Future<?> each : sent) {
      each.get();
    }
    return judge(rig, checker);
  }

  private boolean judge(SystemUnderTest rig, AnswerChecker checker)
      throws IOException, InterruptedException {
    int lost = awaitIndexed(rig, "");
    rig.awaitComplete();
    int different = 0;
    for (Map.Entry<String, List<Found>> term : truth.entrySet()) {
      List<Found> hits =
          AnswerChecker.hitsOf(AnswerChecker.search(rig.fronts().get(0).server(), term.getKey()));
      different += hits.equals(term.getValue()) ? 0 : 1;
    }
    List<String> alerts = alertIds(rig);
    int doubled = alerts.size() - Set.copyOf(alerts).size();
    System.out.printf("%d of %d recordings are not indexed%n", lost, recordings.size());
    System.out.printf(
        "%d of %d terms have other hits than undisturbed, where they have %d%n",
        different, truth.size(), truth.values().stream().mapToInt(List::size).sum());
    System.out.printf(
        "%d alerts, %d of them doubled; %d undisturbed%n", alerts.size(), doubled, trueAlerts);
    System.out.printf(
        "%s of %s complete answers lacked an indexed hit; %s said that they were incomplete%n",
        checker.missingHits, checker.complete, checker.incomplete);
    return lost + different + doubled + checker.missingHits.get() == 0
        && alerts.size() == trueAlerts
        && trueAlerts > 0;
  }

  private void watchTerms(SystemUnderTest rig) throws IOException, InterruptedException {
    rig.fronts()
        .get(0)
        .server()
        .send("POST", "/v1/watchlists", Map.of("id", "all", "queries", truth.keySet()));
    // The index processes read the list in their own time.
    Thread.sleep(5000);
  }

  /** Returns how many never were. */
  private int awaitIndexed(SystemUnderTest rig, String prefix) throws InterruptedException {
    List<String> missing =
        new ArrayList<>(recordings.keySet().stream().map(prefix::concat).toList());
    for (Instant end = Instant.now().plus(TIMEOUT);
        !missing.isEmpty() && Instant.now().isBefore(end);
        Thread.sleep(500)) {
      try {
        missing.removeAll(AnswerChecker.indexedIn(rig.fronts().get(0).server()));
      } catch (IOException notYet) {
        // It is asked again.
      }
    }
    return missing.size();
  }

  /** Those of the uploads. */
  private static List<String> alertIds(SystemUnderTest rig) throws InterruptedException {
    // A transaction's end reaches its topics one by one.
    Thread.sleep(2000);
    var topic = new TopicPartition(Topics.ALERTS, 0);
    var records = new Records(rig.cluster());
    List<String> ids = new ArrayList<>();
    try (Consumer<String, byte[]> consumer = rig.cluster().newConsumer()) {
      consumer.assign(List.of(topic));
      long end = consumer.endOffsets(List.of(topic)).getOrDefault(topic, 0L);
      while (consumer.position(topic) < end) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(200))) {
          if (records.read(record, Alert.class).getFeed() == null) {
            ids.add(record.key());
          }
        }
      }
    }
    return ids;
  }
}
