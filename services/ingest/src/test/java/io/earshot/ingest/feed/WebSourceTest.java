package io.earshot.ingest.feed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.LiveReader;
import io.earshot.ingest.feed.clock.ArrivalClock.Delivery;
import io.earshot.ingest.feed.stream.Ending;
import io.earshot.ingest.feed.stream.FeedFaults;
import io.earshot.ingest.feed.stream.SampleDecoder;
import io.earshot.ingest.feed.stream.StreamDecoder;
import io.earshot.ingest.feed.stream.StreamReaders;
import io.earshot.ingest.feed.stream.StreamWriter;
import io.earshot.ingest.feed.testing.NotingSink;
import io.earshot.net.AddressRule;
import io.earshot.net.GuardedHttp;
import io.earshot.net.StopSignal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From a web server on loopback to samples, with the real decoder. */
class WebSourceTest {
  private static final SampleDecoder DECODER =
      new StreamDecoder(StreamReaders.FIRST, ChannelMode.MIX);
  private static final String ENDED = "#EXTM3U\n#EXT-X-TARGETDURATION:60\n%s#EXT-X-ENDLIST\n";

  private final NotingSink sink = new NotingSink(AudioReader.SAMPLE_RATE);
  private final WebSource source =
      new WebSource(
          new GuardedHttp(new AddressRule(true)),
          Instant.now(),
          null,
          null,
          DECODER,
          new StopSignal());
  private HttpServer server;
  private byte[] audio;
  private double seconds;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.start();
    audio =
        Files.readAllBytes(Path.of(System.getProperty("earshot.root"), "samples/lighthouse.mp3"));
    try (var reader = LiveReader.open(new ByteArrayInputStream(audio), ChannelMode.MIX)) {
      for (short[][] block = reader.read(); block != null; block = reader.read()) {
        seconds += (double) block[0].length / AudioReader.SAMPLE_RATE;
      }
    }
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void packedMp3LosesNoFrameAtItsTags() throws Exception {
    byte[] tag =
        ("ID3\4\0\0\0\0\0\77PRIV\0\0\0\65\0\0com.apple.streaming.transportStreamTimestamp"
                + "\0".repeat(9))
            .getBytes(ISO_8859_1);
    var list = new StringBuilder();
    List<Integer> cuts = frameStarts(20);
    for (int part = 0; part < cuts.size() - 1; part++) {
      var bytes = new ByteArrayOutputStream();
      bytes.write(tag);
      bytes.write(audio, cuts.get(part), cuts.get(part + 1) - cuts.get(part));
      serve("/" + part + ".mp3", bytes.toByteArray());
      list.append("#EXTINF:2,\n").append(part).append(".mp3\n");
    }
    serve("/list", ENDED.formatted(list));

    assertThat(play("/list")).isEqualTo(Ending.FINISHED);
    assertThat(sink.seconds).isCloseTo(seconds, within(0.02));
  }

  @Test
  void aCookieFromARedirectOpensTheSegments() throws Exception {
    server.createContext(
        "/login",
        exchange -> {
          exchange.getResponseHeaders().add("Set-Cookie", "token=1; Path=/hls");
          exchange.getResponseHeaders().add("Set-Cookie", "other=2; Path=/elsewhere");
          exchange.getResponseHeaders().add("Set-Cookie", "old=3; Path=/; Max-Age=0");
          exchange.getResponseHeaders().add("Set-Cookie", "safe=4; Path=/; Domain=radio.invalid");
          exchange.getResponseHeaders().add("Location", "/hls/list");
          reply(exchange, 302, new byte[0]);
        });
    serve("/hls/list", ENDED.formatted("#EXTINF:60,\naudio\n"));
    server.createContext(
        "/hls/audio",
        exchange ->
            reply(
                exchange,
                "token=1".equals(exchange.getRequestHeaders().getFirst("Cookie")) ? 200 : 403,
                audio));

    play("/login");

    assertThat(sink.seconds).isCloseTo(seconds, within(0.02));
  }

  @Test
  void aClearHeaderServesEncryptedSegments() throws Exception {
    byte[] key = "sixteen byte key".getBytes(UTF_8);
    Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
    cipher.init(
        Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(new byte[16]));
    serve("/key", key);
    serve("/header", Arrays.copyOf(audio, 1000));
    serve("/rest", cipher.doFinal(audio, 1000, audio.length - 1000));
    serve(
        "/list",
        ENDED.formatted(
            "#EXT-X-MAP:URI=\"header\"\n#EXT-X-KEY:METHOD=AES-128,URI=\"key\"\n#EXTINF:60,\nrest\n"));

    play("/list");

    assertThat(sink.seconds).isCloseTo(seconds, within(0.02));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[playlist]\nNumberOfEntries=3\nFile1=mms://radio.invalid/\nFile2=gone\nTitle2=One\nFile3 = k=v/audio",
        "\ufeff[Playlist]\r\nfile1=gone\r\nfile2=k=v/audio\r\n",
        "#EXTM3U\n#EXTINF:-1,One\ngone\n\nk=v/audio",
        "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\ngone\n#EXT-X-STREAM-INF:BANDWIDTH=1\n\nk=v/media",
        "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nhollow\n#EXT-X-STREAM-INF:BANDWIDTH=1\nk=v/media"
      })
  void theFirstEntryThatWorksIsPlayed(String playlist) throws Exception {
    serve("/list", playlist);
    serve("/k=v/audio", audio);
    serve("/k=v/media", ENDED.formatted("#EXTINF:60,\naudio\n"));
    serve("/hollow", ENDED.formatted("#EXTINF:60,\ngone\n"));

    play("/list");

    assertThat(sink.seconds).isCloseTo(seconds, within(0.02));
  }

  @Test
  void aFileOfUnstatedLengthIsKnownWhenItComesAgain() throws Exception {
    serve("/file", audio);

    assertThat(play("/file")).isEqualTo(Ending.DROPPED);
    assertThat(play("/file")).isEqualTo(Ending.FINISHED);
    assertThat(sink.seconds).isCloseTo(seconds, within(0.02));
  }

  @Test
  void aReasonHasNoNameFromJava() {
    server.createContext(
        "/cut",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write("#EXTM3U\n".getBytes(UTF_8));
          exchange.getResponseBody().flush();
          throw new IOException("the server drops the connection");
        });

    assertThatThrownBy(() -> play("/cut"))
        .satisfies(
            failure ->
                assertThat(FeedFaults.describe(failure))
                    .isEqualTo("the connection broke off; check its server and the network"));
    assertThat(FeedFaults.describe(new IllegalStateException())).doesNotContain("Exception");
  }

  /** About this many places at which frames start, with the file's start and end. */
  private List<Integer> frameStarts(int count) {
    List<Integer> cuts = new ArrayList<>(List.of(0));
    String text = new String(audio, ISO_8859_1);
    int second = text.indexOf("\u00ff\u00f3", text.indexOf("Info"));
    String header = text.substring(second, second + 4);
    for (int part = 1; part < count; part++) {
      cuts.add(text.indexOf(header, part * audio.length / count));
    }
    cuts.add(audio.length);
    return cuts;
  }

  private Ending play(String path) throws Exception {
    var writer =
        new StreamWriter(sink, AudioReader.SAMPLE_RATE, InstantSource.system(), Delivery.PULLED);
    Ending ending =
        source.play("http://127.0.0.1:" + server.getAddress().getPort() + path, writer, false);
    writer.end(null);
    return ending;
  }

  private void serve(String path, String text) {
    serve(path, text.getBytes(UTF_8));
  }

  private void serve(String path, byte[] bytes) {
    server.createContext(path, exchange -> reply(exchange, 200, bytes));
  }

  private static void reply(HttpExchange exchange, int status, byte[] bytes) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write(bytes);
    }
  }
}
