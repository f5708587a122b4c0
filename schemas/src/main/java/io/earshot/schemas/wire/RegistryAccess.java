package io.earshot.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.HttpURLConnection;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** The password and the certificates for a Schema Registry, under Confluent's names for them. */
final class RegistryAccess {
  private static final String PREFIX = "schema.registry.";

  private final @Nullable String authorization;
  private final @Nullable SSLSocketFactory sockets;

  RegistryAccess(Map<String, ?> settings) {
    Map<String, Object> own = new HashMap<>();
    settings.forEach(
        (name, value) -> {
          if (name.startsWith(PREFIX)) {
            own.put(name.substring(PREFIX.length()), value);
          }
        });
    Object user = own.getOrDefault("basic.auth.user.info", settings.get("basic.auth.user.info"));
    authorization =
        user == null
            ? null
            : "Basic " + Base64.getEncoder().encodeToString(user.toString().getBytes(UTF_8));
    sockets = own.keySet().stream().anyMatch(name -> name.startsWith("ssl.")) ? tls(own) : null;
  }

  void applyTo(HttpURLConnection connection) {
    if (authorization != null) {
      connection.setRequestProperty("Authorization", authorization);
    }
    if (sockets != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(sockets);
    }
  }

  private static SSLSocketFactory tls(Map<String, Object> settings) {
    try (var factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(settings));
      return factory.sslContext().getSocketFactory();
    } catch (KafkaException e) {
      throw new InvalidConfigurationException(
          "the registry's certificates cannot be used (" + e.getMessage() + ")", e);
    }
  }
}
