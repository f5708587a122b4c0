package io.earshot.loadtests;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.loadtests.support.Percentiles;
import io.earshot.schemas.Alert;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Times the inbox and a day's report over HTTP, with a month of made-up alerts written straight to
 * the topic that the inbox is kept on. Their clips are cut from one real recording.
 */
public final class InboxLoad {
  private static final int ALERTS = 500_000;
  private static final int FEEDS = 100;
  private static final int NAMES = 5000;
  private static final int CLIENTS = 50;
  private static final int ADVERTS = 200;
  private static final Duration MONTH = Duration.ofDays(30);
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final Random random = new Random(1);
  private final List<String> words =
      GaussianModel.bundled().languageModel().words().stream()
          .filter(word -> word.matches("[a-z]{2,8}"))
          .toList();
  private final List<String> names = WatchCost.terms().subList(0, NAMES);
  private final Server server;

  private InboxLoad(Server server) {
    this.server = server;
  }

  /** WORK_FOLDER AUDIO_FILE, of which the folder must be new and the audio last 40 seconds. */
  public static void main(String[] args) throws IOException, InterruptedException {
    var settings = ServerSettings.temporary(Path.of(args[0]), Preset.DEFAULT, Path.of("cmu-en-us"));
    try (Server server = Server.start(settings)) {
      new InboxLoad(server).run(Files.readAllBytes(Path.of(args[1])));
    }
  }

  private void run(byte[] audio) throws IOException, InterruptedException {
    call("POST", "/v1/recordings?id=audio", audio);
    while (!call("GET", "/v1/recordings/audio", new byte[0]).contains("\"indexed\"")) {
      Thread.sleep(200);
    }
    List<Map<String, String>> list = names.stream().map(name -> Map.of("name", name)).toList();
    call("PUT", "/v1/watchlists/brands", Json.MAPPER.writeValueAsBytes(Map.of("names", list)));
    fill();

    long heap = usedHeap();
    time("reading the topic at the first request", "/v1/alerts", 1);
    System.out.printf("the inbox takes %d MB%n", (usedHeap() - heap) >> 20);
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    String day = "from=%s&to=%s".formatted(today.minusDays(1), today);
    call("PATCH", "/v1/alerts?" + day, "{\"state\": \"handled\"}".getBytes(UTF_8));
    time("the first page", "/v1/alerts", 20);
    time("the last page", "/v1/alerts?cursor=100", 20);
    time(
        "new alerts, grouped, as the console asks",
        "/v1/alerts?state=new&grouped=true&limit=50",
        20);
    time("a client's day", "/v1/alerts?label=client:7&" + day, 20);
    time("a name on a feed", "/v1/alerts?feed=feed-7&query=" + Parameters.encode(names.get(0)), 20);
    time("a day's report", "/v1/watchlists/brands/report?" + day, 3);
    time("a day's CSV", "/v1/alerts?format=csv&" + day, 1);
  }

  private void fill() {
    var records = new Records(server.cluster());
    Instant first = Instant.now().minus(MONTH);
    try (Producer<String, byte[]> producer = server.cluster().newProducer(Duration.ofMillis(50))) {
      for (int i = 0; i < ALERTS; i++) {
        Alert alert = alert(i, first.plus(MONTH.multipliedBy(i).dividedBy(ALERTS)));
        producer.send(
            new ProducerRecord<>(
                Topics.ALERTS, 0, alert.getId(), records.write(Topics.ALERTS, alert)));
      }
    }
  }

  /** A few names have most mentions, and a fifth of all are airings of an advert. */
  private Alert alert(int number, Instant time) {
    boolean isAdvert = random.nextInt(5) == 0;
    int which =
        isAdvert ? random.nextInt(ADVERTS) : (int) (NAMES * Math.pow(random.nextDouble(), 3));
    Random wording = isAdvert ? new Random(which) : random;
    String name = names.get(which);
    String before = sentence(wording) + " ";
    long start = 16_000L * (5 + random.nextInt(30));
    return Alert.newBuilder()
        .setId("alert_%032x".formatted(number))
        .setWatchlist("brands")
        .setQuery('"' + name + '"')
        .setName(name)
        .setNameLabels(Map.of("client", List.of(String.valueOf(which % CLIENTS))))
        .setRecording("audio")
        .setGeneration(1)
        .setChannel(1)
        .setStart(start)
        .setEnd(start + 16_000)
        .setScore(0.5 + random.nextDouble() / 2)
        .setText(before + name + " " + sentence(wording) + ".")
        .setMatchStart(before.length())
        .setMatchEnd(before.length() + name.length())
        .setFeed("feed-" + random.nextInt(FEEDS))
        .setLanguage("en")
        .setTime(time)
        .setRaisedAt(time)
        .build();
  }

  private String sentence(Random wording) {
    return wording.ints(8, 0, words.size()).mapToObj(words::get).collect(Collectors.joining(" "));
  }

  private void time(String what, String path, int times) throws IOException, InterruptedException {
    var millis = new Percentiles();
    String answer = "";
    Duration cpu = cpuTime();
    for (int i = 0; i < times; i++) {
      long began = System.nanoTime();
      answer = call("GET", path, new byte[0]);
      millis.add((System.nanoTime() - began) / 1e6);
    }
    int clips = answer.split("<audio ", -1).length - 1;
    System.out.printf(
        "%s, in ms: %s; CPU %d; %d kB%s%n",
        what,
        millis,
        cpuTime().minus(cpu).toMillis() / times,
        answer.length() >> 10,
        clips > 0 ? " with " + clips + " clips" : "");
  }

  private String call(String method, String path, byte[] body)
      throws IOException, InterruptedException {
    HttpResponse<String> response =
        HTTP.send(
            HttpRequest.newBuilder(URI.create(server.url() + path))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() / 100 != 2) {
      throw new IOException(path + ": " + response.body());
    }
    return response.body();
  }

  /** Of the whole process, and so also of the idle pipeline and the compiler. */
  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private static long usedHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
