package io.earshot.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.server.http.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A client of the HTTP API, for tests. */
public record Api(URI url, HttpClient http, List<String> headers) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Duration PATIENCE = Duration.ofSeconds(180);

  public Api(URI url) {
    this(url, HTTP, List.of());
  }

  public Api with(String header, String value) {
    return new Api(url, http, Stream.concat(headers.stream(), Stream.of(header, value)).toList());
  }

  public Api withKey(String key) {
    return with("Authorization", "Bearer " + key);
  }

  /** A response. */
  public record Reply(int status, java.net.http.HttpHeaders headers, String text) {
    public JsonNode json() {
      try {
        return Json.MAPPER.readTree(text);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    public void assertProblem(int expected, String detail) {
      assertThat(status).as(text).isEqualTo(expected);
      assertThat(headers.firstValue("Content-Type")).hasValue("application/problem+json");
      assertThat(json().path("status").asInt()).isEqualTo(expected);
      assertThat(json().path("detail").asText()).contains(detail);
    }
  }

  public static byte[] sample(String name) {
    try {
      return Files.readAllBytes(Path.of(System.getProperty("earshot.root"), "samples", name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An 8 kHz WAV file of silence. */
  public static byte[] silence(int seconds) {
    int bytes = 16_000 * seconds;
    ByteBuffer wav = ByteBuffer.allocate(44 + bytes).order(ByteOrder.LITTLE_ENDIAN);
    wav.put("RIFF".getBytes(UTF_8)).putInt(36 + bytes).put("WAVEfmt ".getBytes(UTF_8)).putInt(16);
    wav.putShort((short) 1)
        .putShort((short) 1)
        .putInt(8000)
        .putInt(16_000)
        .putShort((short) 2)
        .putShort((short) 16);
    return wav.put("data".getBytes(UTF_8)).putInt(bytes).array();
  }

  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** A sample's audio at 16 kHz. */
  public static short[] samples(String name) {
    ShortBuffer all = ShortBuffer.allocate(1 << 20);
    try (AudioReader reader =
        AudioReader.open(new ByteArrayInputStream(sample(name)), ChannelMode.MIX)) {
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        all.put(block.samples(0));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Arrays.copyOf(all.array(), all.position());
  }

  public static void await(String what, BooleanSupplier condition) {
    await(() -> what, condition);
  }

  public static void await(Supplier<String> what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() - deadline).as(() -> "waiting for " + what.get()).isNegative();
      LockSupport.parkNanos(20_000_000);
    }
  }

  public Reply call(String method, String path, byte[] body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(PATIENCE)
            .method(method, BodyPublishers.ofByteArray(body));
    if (!headers.isEmpty()) {
      request.headers(headers.toArray(String[]::new));
    }
    try {
      HttpResponse<String> reply = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Reply(reply.statusCode(), reply.headers(), reply.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  public Reply send(String method, String path, Map<String, ?> body) {
    return call(method, path, Json.MAPPER.valueToTree(body).toString().getBytes(UTF_8));
  }

  public Reply post(String path, Map<String, ?> body) {
    return send("POST", path, body);
  }

  public Reply get(String path) {
    return call("GET", path, new byte[0]);
  }

  public Reply upload(String id, byte[] file) {
    return call("POST", "/v1/recordings?id=" + encode(id), file);
  }

  public Reply recording(String id) {
    return get("/v1/recordings/" + encode(id));
  }

  public Reply delete(String id) {
    return call("DELETE", "/v1/recordings/" + encode(id), new byte[0]);
  }

  public JsonNode awaitIndexed(String id) {
    await(
        id + " to be done",
        () -> recording(id).json().path("state").asText().matches("indexed|failed"));
    JsonNode status = recording(id).json();
    assertThat(status.path("state").asText()).as(status.toString()).isEqualTo("indexed");
    return status;
  }

  /** Starts a job with these filters, and returns it when it is done. */
  public JsonNode redecode(String filters, Map<String, ?> recogniser) {
    Reply started = post("/v1/redecodes?" + filters, recogniser);
    assertThat(started.status()).as(started.text()).isEqualTo(202);
    String path = started.headers().firstValue("Location").orElseThrow();
    await(() -> get(path).text(), () -> get(path).json().path("state").asText().equals("done"));
    return get(path).json();
  }

  /** The hits in the recordings named, or in all. */
  public JsonNode hits(String query, String... recordings) {
    String filter =
        Stream.of(recordings).map(id -> "&recording=" + encode(id)).collect(Collectors.joining());
    JsonNode answer = get("/v1/search?q=" + encode(query) + filter).json();
    assertThat(answer.at("/coverage/complete").asBoolean()).as(answer.toString()).isTrue();
    return answer.path("hits");
  }

  public String metric(String name) {
    return get("/metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith(name))
        .findFirst()
        .orElseThrow()
        .substring(name.length())
        .strip();
  }
}
