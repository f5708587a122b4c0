package io.earshot.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Role;
import io.earshot.kafka.Topics;
import io.earshot.kafka.embedded.EmbeddedRegistry;
import io.earshot.net.Tls;
import io.earshot.server.AccessSettings;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.server.access.ApiKey;
import io.earshot.server.access.KeyFile;
import io.earshot.server.access.KeyScope;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Certificates;
import io.earshot.server.testing.SecureBroker;
import io.earshot.server.testing.TestSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two processes, a broker and a registry, with every link encrypted and authenticated. */
class SecureClusterTest {
  @TempDir private Path folder;

  @Test
  void aRecordingIsIndexedAndFound() throws Exception {
    var own = Certificates.in(folder.resolve("own"));
    var other = Certificates.in(folder.resolve("other"));
    Tls tls = Tls.read(own.chain(), own.key());
    var keys = new KeyFile(folder.resolve("keys.json"));
    String key = keys.add("operator", Set.of(KeyScope.ADMIN), Map.of(), ApiKey.DEFAULT_RATE);
    try (var registry = EmbeddedRegistry.start(folder.resolve("schemas.json"), 0);
        var broker = SecureBroker.start(folder.resolve("kafka"), own.chain(), own.key(), "right")) {
      HttpsServer front = front(registry.url(), tls);
      Map<String, String> properties = properties(own.chain());
      var kafka =
          new ServerSettings.External(
              broker.address(), "https://127.0.0.1:" + front.getAddress().getPort(), properties);
      var cluster = new Cluster(broker.address(), "", "", properties);
      try (Admin admin = Admin.create(cluster.clientSettings())) {
        Topics.prepare(admin, cluster, 1, 1);
      }
      try (Server worker =
              start(
                  kafka,
                  keys,
                  Tls.read(other.chain(), other.key()),
                  Role.FEATURES,
                  Role.DECODE,
                  Role.INDEX);
          Server asking = start(kafka, keys, tls, Role.INGEST, Role.QUERY)) {
        HttpClient http = HttpClient.newBuilder().sslContext(Tls.trusting(own.chain())).build();
        Api api = new Api(asking.url(), http, List.of()).withKey(key);
        Api.await("the index", () -> api.get("/readyz").status() == 200);
        api.upload("story", Api.sample("lighthouse.mp3"));
        api.awaitIndexed("story");

        assertThat(api.hits("silver pocket watch")).hasSize(1);
        assertThat(
                api.post("/v1/session", Map.of("key", key))
                    .headers()
                    .firstValue("Set-Cookie")
                    .orElseThrow())
            .contains("Secure", "HttpOnly", "SameSite=Strict");
        HttpClient pinned =
            HttpClient.newBuilder().sslContext(Tls.pinnedTo(tls.certificate)).build();
        assertThatThrownBy(() -> new Api(worker.url(), pinned, List.of()).get("/healthz"))
            .hasStackTraceContaining("another certificate than it announced");

        properties.put("sasl.jaas.config", SecureBroker.login("wrong"));
        assertThatThrownBy(() -> start(kafka, keys, tls, Role.QUERY))
            .hasMessageContaining("Kafka refused the connection");
        properties.put("sasl.jaas.config", "Module required password=open sesame;");
        assertThatThrownBy(() -> start(kafka, keys, tls, Role.QUERY))
            .hasMessageContaining("malformed")
            .hasMessageNotContaining("sesame");
        properties.put("sasl.jaas.config", SecureBroker.login("right"));
        properties.remove("basic.auth.user.info");
        assertThatThrownBy(() -> start(kafka, keys, tls, Role.QUERY))
            .hasMessageContaining("basic.auth.user.info");
      } finally {
        front.stop(0);
      }
    }
    assertThatThrownBy(() -> Tls.read(own.key(), own.chain())).hasMessageContaining("PEM");
  }

  private static Map<String, String> properties(Path authority) {
    return new HashMap<>(
        Map.of(
            "security.protocol", "SASL_SSL",
            "sasl.mechanism", "PLAIN",
            "sasl.jaas.config", SecureBroker.login("right"),
            "ssl.truststore.type", "PEM",
            "ssl.truststore.location", authority.toString(),
            "basic.auth.user.info", "user:pass",
            "schema.registry.ssl.truststore.type", "PEM",
            "schema.registry.ssl.truststore.location", authority.toString()));
  }

  private Server start(ServerSettings.External kafka, KeyFile keys, Tls tls, Role... roles) {
    var own =
        new ServerSettings.External(
            kafka.bootstrapServers(), kafka.registryUrl(), Map.copyOf(kafka.properties()));
    return Server.start(
        TestSettings.of(
                Set.of(roles),
                folder.resolve(roles[0].name()),
                0,
                own,
                1,
                ServerSettings.DEFAULT_BACKLOG)
            .withAccess(new AccessSettings(keys.path(), false, null, tls)));
  }

  /** Puts TLS and a password in front of a registry. */
  private static HttpsServer front(String registry, Tls tls) throws IOException {
    var front = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    front.setHttpsConfigurator(new HttpsConfigurator(tls.context));
    front.createContext(
        "/",
        exchange -> {
          byte[] body = exchange.getRequestBody().readAllBytes();
          if ("Basic dXNlcjpwYXNz".equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            Api.Reply reply =
                new Api(URI.create(registry))
                    .call(exchange.getRequestMethod(), exchange.getRequestURI().toString(), body);
            exchange.sendResponseHeaders(reply.status(), 0);
            exchange.getResponseBody().write(reply.text().getBytes(UTF_8));
          } else {
            exchange.sendResponseHeaders(401, -1);
          }
          exchange.close();
        });
    front.start();
    return front;
  }
}
