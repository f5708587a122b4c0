package io.earshot.ingest.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.earshot.ingest.feed.clock.ArrivalClock.Delivery;
import io.earshot.ingest.feed.files.FeedRules;
import io.earshot.ingest.feed.rtsp.RtspSource;
import io.earshot.ingest.feed.stream.StreamWriter;
import io.earshot.ingest.feed.testing.NotingSink;
import io.earshot.net.AddressRule;
import io.earshot.net.GuardedHttp;
import io.earshot.net.RemoteFault;
import io.earshot.net.StopSignal;
import io.earshot.net.Urls;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One loopback address stands for the public ones, and another for the private. */
class AddressGuardTest {
  private static final AddressRule RULE =
      new AddressRule(address -> address.getHostAddress().equals("127.0.0.1"));

  private final AtomicInteger trespasses = new AtomicInteger();
  private HttpServer outside;
  private HttpServer inside;
  private String hidden;

  @BeforeEach
  void start() throws IOException {
    outside = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    try {
      inside = HttpServer.create(new InetSocketAddress("127.0.0.2", 0), 0);
    } catch (BindException e) {
      assertThat(System.getenv("CI")).as("CI skips no test, but %s", e).isNotEqualTo("true");
      System.out.println("SKIPPED: a test that needs the loopback address 127.0.0.2");
      Assumptions.abort();
    }
    inside.createContext(
        "/",
        exchange -> {
          trespasses.incrementAndGet();
          exchange.close();
        });
    hidden = "http://127.0.0.2:" + inside.getAddress().getPort() + "/";
    outside.start();
    inside.start();
  }

  @AfterEach
  void stop() {
    Stream.of(outside, inside).filter(Objects::nonNull).forEach(server -> server.stop(0));
    assertThat(trespasses).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "redirect",
        "#EXTM3U\n%s\n",
        "[playlist]\nFile1=%s\n",
        "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\n%s\n",
      })
  void neitherARedirectNorAnEntryLeadsInside(String document) {
    outside.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().add("Location", hidden);
          exchange.sendResponseHeaders(document.equals("redirect") ? 302 : 200, 0);
          exchange.getResponseBody().write(document.formatted(hidden).getBytes(UTF_8));
          exchange.close();
        });
    var source =
        new WebSource(new GuardedHttp(RULE), Instant.now(), null, null, null, new StopSignal());
    var writer = new StreamWriter(new NotingSink(1), 1, InstantSource.system(), Delivery.PULLED);

    assertRefused(
        () -> source.play("http://127.0.0.1:" + outside.getAddress().getPort(), writer, false));
  }

  @Test
  void rtspAndWebhooksAreHeldToTheRuleToo() {
    assertRefused(
        () ->
            new RtspSource(RULE, null, new StopSignal())
                .play(hidden.replace("http", "rtsp"), null));
    assertRefused(
        () ->
            new GuardedHttp(RULE)
                .post(
                    GuardedHttp.request(Urls.web(hidden)).build(),
                    GuardedHttp.TIMEOUT,
                    new StopSignal()));
  }

  @Test
  void theUsualRuleRefusesAPrivateUrlHoweverItIsWritten() {
    var rules = new FeedRules(new AddressRule(false), List.of(), null);
    for (String host :
        List.of(
            "localhost",
            "127.0.0.1",
            "2130706433",
            "[::1]",
            "[::ffff:127.0.0.1]",
            "public.example@127.0.0.1")) {
      assertThatThrownBy(() -> rules.check("http://" + host + ":" + inside.getAddress().getPort()))
          .as(host)
          .hasMessageContaining("--allow-private-urls");
    }
  }

  private static void assertRefused(ThrowingCallable call) {
    assertThatThrownBy(call)
        .satisfies(
            failure -> assertThat(RemoteFault.describe(failure)).contains("--allow-private-urls"));
  }
}
