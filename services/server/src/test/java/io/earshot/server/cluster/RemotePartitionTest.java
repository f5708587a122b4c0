package io.earshot.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.Filter;
import io.earshot.net.Tls;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.IndexUnavailableException;
import io.earshot.query.Listing;
import io.earshot.query.ResultCounts;
import io.earshot.schemas.wire.HttpClients;
import io.earshot.server.http.Json;
import io.earshot.server.testing.Certificates;
import io.earshot.server.testing.MockWeb;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLHandshakeException;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RemotePartitionTest {
  private static final Search OF_AN_HOUR =
      new Search(
          "x", 1, 0, null, Filter.NONE, Listing.DEFAULT, false, false, 3_600_000, List.of(), null);

  @Test
  void anOwnerThatFreezesIsGivenUpLongBeforeTheSearchsTimeLimit() throws IOException {
    try (var web = new MockWeb()) {
      var probes = new AtomicInteger();
      String url = web.on("/", unanswered -> {});
      web.on(
          "/healthz",
          exchange -> {
            if (probes.incrementAndGet() == 1) {
              exchange.sendResponseHeaders(204, -1);
            }
          });

      assertThatThrownBy(() -> partitionAt(url).search(OF_AN_HOUR))
          .isInstanceOf(IndexUnavailableException.class);
      assertThat(probes).hasValueGreaterThan(1);
    }
  }

  @Test
  void aLongSearchGoesOnWhileItsOwnerIsAlive() throws IOException {
    var found =
        new Found(
            List.of(),
            AudioTotals.NONE,
            new ResultCounts(0, true, List.of(), List.of()),
            List.of(),
            false,
            7,
            List.of());
    byte[] answer = Json.MAPPER.writeValueAsBytes(found);
    try (var web = new MockWeb()) {
      var probes = new AtomicInteger();
      var pastTheDeadline = new CompletableFuture<byte[]>();
      String url = web.serve("/", pastTheDeadline::join);
      web.on(
          "/healthz",
          exchange -> {
            exchange.sendResponseHeaders(204, -1);
            if (probes.incrementAndGet() == 6) {
              pastTheDeadline.complete(answer);
            }
          });

      assertThat(partitionAt(url).search(OF_AN_HOUR)).isEqualTo(found);
    }
  }

  @Test
  void aCertificateMustHaveTheServersNameUnlessItIsPinned(@TempDir Path folder) throws Exception {
    var files = Certificates.in(folder);
    Tls tls = Tls.read(files.chain(), files.key());
    HttpsServer server = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls.context));
    server.createContext("/", exchange -> exchange.sendResponseHeaders(204, -1));
    server.start();
    try {
      String named = "https://127.0.0.1:" + server.getAddress().getPort();
      String misnamed = "https://localhost:" + server.getAddress().getPort();
      OkHttpClient trusting = HttpClients.secure(Tls.trusting(files.chain())).build();

      assertThat(status(trusting, named)).isEqualTo(204);
      assertThat(status(RemotePartition.clientFor(tls.certificate), misnamed)).isEqualTo(204);
      assertThatThrownBy(() -> status(trusting, misnamed))
          .isInstanceOf(SSLHandshakeException.class);
      assertThatThrownBy(() -> status(HttpClients.secure(null).build(), named))
          .isInstanceOf(SSLHandshakeException.class);
      assertThatThrownBy(() -> status(RemotePartition.clientFor("AAAA"), named))
          .hasMessageContaining("another certificate");
    } finally {
      server.stop(0);
    }
  }

  private static int status(OkHttpClient client, String url) throws IOException {
    try (Response response = client.newCall(new Request.Builder().url(url).build()).execute()) {
      return response.code();
    }
  }

  private static RemotePartition partitionAt(String url) {
    return new RemotePartition(RemotePartition.clientFor(""), url.replaceAll("/$", ""), "", 0);
  }
}
