package io.earshot.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * Registers and fetches Avro schemas through Confluent's REST API. Given several URLs with commas,
 * it keeps to one until that fails, as Confluent's client does.
 */
final class RegistryClient {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int UNAUTHORIZED = 401;
  private static final int SERVER_ERROR = 500;
  private static final int SCHEMA_NOT_FOUND = 40403;

  private record Node(String url, OkHttpClient http) {}

  private final List<Node> nodes = new ArrayList<>();
  private final RegistryAccess access;
  private volatile int current;

  RegistryClient(String urls, RegistryAccess access) {
    this.access = access;
    for (String given : urls.split(",", -1)) {
      String url = given.strip().replaceAll("/+$", "");
      nodes.add(
          new Node(
              url, access.clientFor(url).connectTimeout(TIMEOUT).readTimeout(TIMEOUT).build()));
    }
  }

  /** The id of the schema, which is registered under the subject if it is new there. */
  int register(String subject, Schema schema) {
    // Without the generator's Java hints this is the schema that clients in other languages send.
    String portable =
        schema
            .toString()
            .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
            .replace(",\"avro.java.string\":\"String\"", "");
    JsonNode reply =
        call(
            "/subjects/" + URLEncoder.encode(subject, UTF_8) + "/versions",
            JSON.createObjectNode().put("schema", portable));
    if (!reply.has("id")) {
      throw unavailable(
          "refused the schema of "
              + subject
              + ": "
              + reply.path("message").asText("it is not a Schema Registry"),
          null);
    }
    return reply.path("id").asInt();
  }

  Schema schema(int id) {
    JsonNode reply = call("/schemas/ids/" + id, null);
    if (id < 0 || reply.path("error_code").asInt() == SCHEMA_NOT_FOUND) {
      throw new SerializationException("the Schema Registry has no schema with id " + id);
    }
    if (!reply.has("schema")) {
      throw unavailable(
          "did not give schema "
              + id
              + ": "
              + reply.path("message").asText("it is not a Schema Registry"),
          null);
    }
    if (!reply.path("schemaType").asText("AVRO").equals("AVRO")) {
      throw new SerializationException("schema " + id + " is not an Avro schema");
    }
    return new Schema.Parser().parse(reply.path("schema").asText());
  }

  private JsonNode call(String path, @Nullable JsonNode body) {
    int first = current;
    for (int tried = 1; ; tried++) {
      int next = (first + tried - 1) % nodes.size();
      try {
        JsonNode reply = call(nodes.get(next), path, body);
        current = next;
        return reply;
      } catch (RegistryUnavailableException e) {
        if (tried == nodes.size()) {
          throw e;
        }
      }
    }
  }

  private JsonNode call(Node node, String path, @Nullable JsonNode body) {
    HttpUrl address = HttpUrl.parse(node.url + path);
    if (address == null) {
      throw unavailable("cannot be reached (its URL must start with http:// or https://)", null);
    }
    Request.Builder request = access.request().url(address).header("Accept", MEDIA_TYPE);
    if (body != null) {
      request.post(RequestBody.create(body.toString().getBytes(UTF_8), MediaType.get(MEDIA_TYPE)));
    }
    try (Response response = node.http.newCall(request.build()).execute()) {
      if (response.code() == UNAUTHORIZED) {
        throw unavailable("refuses the user; set the property basic.auth.user.info", null);
      }
      JsonNode reply = JSON.readTree(response.body().byteStream());
      if (reply.isMissingNode() || response.code() >= SERVER_ERROR) {
        throw unavailable(
            ("answered with status " + response.code() + " " + reply.path("message").asText())
                .strip(),
            null);
      }
      return reply;
    } catch (JacksonException e) {
      throw unavailable("did not answer with JSON", e);
    } catch (IOException e) {
      throw unavailable("cannot be reached (" + e.getMessage() + ")", e);
    }
  }

  private RegistryUnavailableException unavailable(String what, @Nullable Throwable cause) {
    String urls = nodes.stream().map(Node::url).collect(Collectors.joining(","));
    return new RegistryUnavailableException("the Schema Registry at " + urls + " " + what, cause);
  }
}
