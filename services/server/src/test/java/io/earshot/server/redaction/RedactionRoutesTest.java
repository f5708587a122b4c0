package io.earshot.server.redaction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.RawFormat;
import io.earshot.catalog.Erasures;
import io.earshot.catalog.HeardRecording;
import io.earshot.schemas.ErasureCause;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.DigitToken;
import io.earshot.search.redaction.HeardChannel;
import io.earshot.server.Server;
import io.earshot.server.http.Json;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.TestSettings;
import io.earshot.server.testing.VoskClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RedactionRoutesTest {
  private static final int RATE = AudioReader.SAMPLE_RATE;
  private static final byte[] CAPTIONS =
      """
      WEBVTT

      00:01.000 --> 00:12.000
      I want a refund. It is 4111 1111 1111 1111, thank you.
      """
          .getBytes(UTF_8);

  @TempDir private static Path folder;
  private static Server server;
  private static Api api;

  @BeforeAll
  static void start() {
    server = Server.start(TestSettings.live(folder.resolve("data"), folder));
    api = new Api(server.url());
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void keypadTonesAreInNoClipAndNoFile() throws Exception {
    api.call("POST", "/v1/recordings?id=keys&redact=cards", wav(callWithKeys()));
    // Asked for before there is a transcript.
    assertThat(peak(clip("keys", "start=4&end=6"))).isZero();
    assertThat(api.awaitIndexed("keys").path("redacted")).hasSize(1);
    assertThat(api.hits("lighthouse", "keys")).isNotEmpty();
    assertThat(peak(clip("keys", "start=0&end=3"))).isGreaterThan(1000);

    String hash = DigestUtils.sha256Hex("keys").substring(2);
    Api.await("the file", () -> !opusFiles(hash).isEmpty());
    try (AudioReader reader = AudioReader.open(opusFiles(hash).get(0), ChannelMode.MIX)) {
      assertThat(peak(Arrays.copyOfRange(reader.readFirstChannel(10 * RATE), 4 * RATE, 6 * RATE)))
          .isLessThan(50);
    }
  }

  @Test
  void aPushedFeedIsRedactedAsItComes() throws Exception {
    api.post("/v1/feeds", Map.of("id", "line", "redact", "cards"));
    byte[] audio = RawFormat.bytesOf(callWithKeys());
    var caller = new VoskClient(api, "/v1/feeds/line/stream?sample_rate=16000");
    caller.send(audio);
    caller.tell("{\"eof\": 1}").closed.join();
    String id = api.get("/v1/recordings?feed=line").json().at("/recordings/0/id").asText();
    assertThat(api.awaitIndexed(id).path("redacted")).hasSize(1);
    assertThat(peak(clip(id, "start=4&end=6"))).isZero();
    assertThat(peak(clip(id, "start=0&end=3"))).isGreaterThan(1000);
  }

  @Test
  void storedAudioIsRedactedAndOneChannelCanBeErased() throws Exception {
    api.upload("stored", wav(callWithKeys()));
    api.upload("sides", Api.sample("support-call.flac"));
    api.awaitIndexed("stored");
    assertThat(post("stored/redact?redact=cards&dry_run=true").json().path("redacted")).hasSize(1);
    assertThat(peak(clip("stored", "start=4&end=6"))).isGreaterThan(1000);
    assertThat(post("stored/redact?redact=cards").json().path("redacted")).hasSize(1);
    assertThat(peak(clip("stored", "start=4&end=6"))).isZero();
    assertThat(post("stored/redact?redact=cards").json().path("redacted")).isEmpty();
    assertThat(api.awaitIndexed("stored").path("warnings").toString()).contains("miss digits");
    post("stored/redact?redact=all").assertProblem(400, "cards or numbers");

    api.awaitIndexed("sides");
    post("sides/erase?start=0&end=15&channel=3").assertProblem(400, "channel");
    assertThat(post("sides/erase?start=0&end=15&channel=2").status()).isEqualTo(204);
    assertThat(api.hits("washing machine", "sides")).isEmpty();
    assertThat(api.hits("customer service", "sides")).hasSize(1);
    assertThat(peak(clip("sides", "start=0&end=15&channel=2"))).isZero();
    assertThat(peak(clip("sides", "start=0&end=15&channel=1"))).isGreaterThan(1000);
    assertThat(lacking("sides", "")).isEmpty();
    assertThat(lacking("sides", "&channel=1")).hasSize(1);
  }

  @Test
  void aTranscriptIsRedactedAndStaysSoAndNotIsStillDecided() {
    api.call("POST", "/v1/transcripts?id=new&redact=cards", CAPTIONS);
    api.call("POST", "/v1/transcripts?id=old", CAPTIONS);
    api.awaitIndexed("old");
    assertThat(api.call("POST", "/v1/transcripts?id=old&redact=cards", CAPTIONS).text())
        .contains("redact was not applied");
    post("old/redact?redact=cards");
    api.awaitIndexed("new");
    api.call(
        "POST",
        "/v1/transcripts?id=new&replace=true",
        new String(CAPTIONS, UTF_8).replace("4111", "5500").getBytes(UTF_8));

    for (String id : List.of("new", "old")) {
      assertThat(api.awaitIndexed(id).path("redact").asText()).isEqualTo("cards");
      assertThat(api.get("/v1/recordings/" + id + "/transcript?format=txt").text())
          .containsIgnoringWhitespaces("It is [redacted] thank you.");
      assertThat(api.hits("1111", id)).isEmpty();
      assertThat(api.hits("redacted", id)).isEmpty();
      assertThat(lacking(id, "")).hasSize(1);
    }
    post("old/erase?start=1&end=2&redaction=true");
    assertThat(lacking("old", "")).hasSize(1);
  }

  @Test
  void anAttachedTranscriptIsRedactedButCannotRedactItsAudio() {
    api.upload("plain", wav(callWithKeys()));
    api.call("POST", "/v1/recordings?id=masked&redact=cards", wav(callWithKeys()));
    for (String id : List.of("plain", "masked")) {
      api.awaitIndexed(id);
      api.call("POST", "/v1/transcripts?id=" + id, CAPTIONS);
    }

    post("plain/redact?redact=cards").assertProblem(409, "ingest the audio again");
    assertThat(api.get("/v1/recordings/masked/transcript?format=txt").text())
        .contains("refund", "[redacted]")
        .doesNotContain("1111");
  }

  @Test
  void whatWasHeardPassesBetweenProcesses() throws IOException {
    var place = new Stretch(1, 2);
    var channel =
        new HeardChannel(
            List.of(new DigitToken(place, "oh", 1, true, true, 0.5)), List.of(place), true);
    var heard =
        new HeardRecording(
            List.of(channel), List.of(new Erasures.Part(place, 1, ErasureCause.redaction)));

    assertThat(Json.MAPPER.readValue(Json.MAPPER.writeValueAsBytes(heard), HeardRecording.class))
        .isEqualTo(heard);
  }

  private static JsonNode lacking(String id, String filter) {
    return api.get("/v1/search?q=NOT+giraffe&group=recording&recording=" + id + filter)
        .json()
        .path("recordings");
  }

  private static Api.Reply post(String path) {
    return api.call("POST", "/v1/recordings/" + path, new byte[0]);
  }

  /** Three seconds of speech, then eight keys from 4 s to 6 s, then silence. */
  private static short[] callWithKeys() {
    short[] audio = Arrays.copyOf(Arrays.copyOf(Api.samples("lighthouse.mp3"), 3 * RATE), 8 * RATE);
    for (int i = 4 * RATE; i < 6 * RATE; i++) {
      double turn = 2 * Math.PI * i / RATE;
      boolean isDown = i % (RATE / 4) < RATE / 5;
      audio[i] = (short) (isDown ? 5000 * (Math.sin(770 * turn) + Math.sin(1336 * turn)) : 0);
    }
    return audio;
  }

  private static byte[] wav(short[] samples) {
    return ArrayUtils.addAll(
        RawFormat.S16LE.wavHeader(RATE, 1, 2L * samples.length), RawFormat.bytesOf(samples));
  }

  /** The first clip that is served: one that still waits for its masks gets 503. */
  private static short[] clip(String id, String range) throws IOException, InterruptedException {
    URI url = URI.create(api.url() + "/v1/recordings/" + Api.encode(id) + "/audio?" + range);
    HttpResponse<byte[]> reply;
    int attempts = 0;
    do {
      reply =
          api.http()
              .send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofByteArray());
    } while (reply.statusCode() == 503 && ++attempts < 20);
    assertThat(reply.statusCode()).isEqualTo(200);
    return RawFormat.samplesOf(ByteBuffer.wrap(reply.body()).position(RawFormat.HEADER_BYTES));
  }

  private static int peak(short[] samples) {
    return IntStream.range(0, samples.length).map(i -> Math.abs(samples[i])).max().orElseThrow();
  }

  private static List<Path> opusFiles(String hash) {
    try (Stream<Path> files = Files.walk(folder.resolve("data/archive"))) {
      return files
          .filter(file -> file.toString().contains(hash) && file.toString().endsWith(".opus"))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
