package io.earshot.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.earshot.net.Credentials;
import io.earshot.schemas.wire.HttpClients;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.net.ssl.SSLHandshakeException;
import okhttp3.Call;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.BufferedSink;
import okio.Okio;
import okio.Source;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** Earshot's HTTP API. */
public final class ServerClient {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration REPLY_TIMEOUT = Duration.ofMinutes(1);
  private static final int NO_CONTENT = 204;
  private static final int BAD_REQUEST = 400;
  private static final int UNAUTHORIZED = 401;
  private static final int NOT_FOUND = 404;
  private static final int GONE = 410;
  private static final int TOO_LARGE = 413;
  private static final int TOO_MANY_REQUESTS = 429;
  private static final int UNAVAILABLE = 503;
  private static final int MAX_ATTEMPTS_WHILE_UNAVAILABLE = 30;
  private static final MediaType AUDIO = MediaType.get("application/octet-stream");
  private static final MediaType FORM = MediaType.get("application/x-www-form-urlencoded");
  private static final MediaType JSON_TYPE = MediaType.get("application/json");
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The server refused one request. The message says why. */
  public static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(String detail) {
      super(detail);
    }
  }

  /** The server does not answer. Unchecked, since no single input is at fault. */
  public static final class Unreachable extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unreachable(String message) {
      super(message);
    }
  }

  /** A search's rows as CSV or NDJSON, and the rest of its answer. */
  public record Export(String text, JsonNode summary) {}

  /** For an export, {@code body} is its summary and {@code rows} its text. */
  private record Reply(int status, JsonNode body, int retryAfterSeconds, String rows) {}

  private final URI base;
  private final boolean isTemporary;
  private final Credentials credentials;
  private final OkHttpClient http;

  public ServerClient(URI base, boolean isTemporary, Credentials credentials) {
    this.base = base;
    this.isTemporary = isTemporary;
    this.credentials = credentials;
    boolean isSecure = "https".equalsIgnoreCase(base.getScheme());
    http =
        (isSecure ? HttpClients.secure(credentials.trust()) : HttpClients.plain())
            .proxy(isOnThisMachine() ? Proxy.NO_PROXY : null)
            .followRedirects(false)
            .connectTimeout(CONNECT_TIMEOUT)
            .readTimeout(REPLY_TIMEOUT)
            .writeTimeout(Duration.ZERO)
            .minWebSocketMessageToCompress(Long.MAX_VALUE)
            .build();
  }

  /** Whether the server is this command's own, and stops with it. */
  public boolean isTemporary() {
    return isTemporary;
  }

  public String urlOf(String route) {
    return base.toString().replaceAll("/+$", "") + route;
  }

  /** A request with a body of JSON, or with none. */
  public JsonNode call(String method, String route, @Nullable JsonNode body) throws Refusal {
    RequestBody content =
        body != null
            ? RequestBody.create(body.toString().getBytes(UTF_8), JSON_TYPE)
            : Set.of("POST", "PUT").contains(method) ? RequestBody.EMPTY : null;
    // Thousands of queries take a while to pronounce.
    return accepted(exchange(to(route).method(method, content), REPLY_TIMEOUT.multipliedBy(10)));
  }

  /** Posts a small file that takes the server a while. */
  public JsonNode post(String route, byte[] file) throws Refusal {
    return accepted(
        exchange(to(route).post(RequestBody.create(file, AUDIO)), REPLY_TIMEOUT.multipliedBy(10)));
  }

  public byte[] download(String route) throws IOException {
    return download(route, REPLY_TIMEOUT);
  }

  /** For a file that the server may take long to begin. */
  public byte[] download(String route, Duration timeout) throws IOException {
    try (Response response = open(route, timeout)) {
      return response.body().bytes();
    }
  }

  /** Passes on the lines of a text as they come, since it may not fit in memory. */
  public void readLines(String route, Consumer<String> each) throws IOException {
    try (Response response = open(route, REPLY_TIMEOUT)) {
      var text = new BufferedReader(response.body().charStream());
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        each.accept(line);
      }
    }
  }

  private Response open(String route, Duration timeout) throws IOException {
    Response response =
        http.newBuilder().readTimeout(timeout).build().newCall(to(route).build()).execute();
    if (!response.isSuccessful()) {
      try (response) {
        accepted(replyOf(response));
      }
    }
    return response;
  }

  /** Begins to connect. The listener hears how that goes. */
  public WebSocket openSocket(String route, WebSocketListener listener) {
    return http.newWebSocket(to(route).build(), listener);
  }

  public boolean isOnThisMachine() {
    return Set.of("localhost", "127.0.0.1", "[::1]").contains(base.getHost());
  }

  public Optional<RecordingSummary> status(String id) throws Refusal {
    Reply reply = exchange(to("/v1/recordings/" + encode(id)));
    return reply.status == NOT_FOUND
        ? Optional.empty()
        : Optional.of(new RecordingSummary(accepted(reply)));
  }

  /** The first thousand recordings in a state. */
  public JsonNode recordings(String state) throws Refusal {
    return accepted(exchange(to("/v1/recordings?limit=1000&state=" + state))).path("recordings");
  }

  public JsonNode startReindex() throws Refusal {
    return accepted(exchange(to("/v1/reindex").post(RequestBody.EMPTY)));
  }

  public JsonNode reindexStatus() throws Refusal {
    return accepted(exchange(to("/v1/reindex")));
  }

  public JsonNode model() throws Refusal {
    return accepted(exchange(to("/v1/model")));
  }

  public JsonNode useModel(Path zip) throws IOException {
    return accepted(sendFile("/v1/model", zip));
  }

  public JsonNode addModel(Path zip) throws IOException {
    return accepted(sendFile("/v1/models", zip));
  }

  /** Posts a file as the body. */
  public JsonNode post(String route, Path file) throws IOException {
    return accepted(sendFile(route, file));
  }

  public JsonNode resetModel() throws Refusal {
    return accepted(exchange(to("/v1/model").delete()));
  }

  /**
   * Returns once the file is durable, retrying while the server is busy. Empty if it was refused as
   * deleted.
   */
  public Optional<RecordingSummary> upload(
      Path file, boolean isTranscript, List<Map.Entry<String, String>> parameters)
      throws IOException {
    String route = (isTranscript ? "/v1/transcripts?" : "/v1/recordings?") + form(parameters);
    Reply reply = sendFile(route, file);
    if (reply.status == GONE) {
      return Optional.empty();
    }
    JsonNode answer = accepted(reply);
    return Optional.of(new RecordingSummary(isTranscript ? answer.at("/recordings/0") : answer));
  }

  private Reply sendFile(String route, Path file) throws IOException {
    long size = Files.size(file);
    var body =
        new RequestBody() {
          @Override
          public MediaType contentType() {
            return AUDIO;
          }

          @Override
          public long contentLength() {
            return size;
          }

          @Override
          public void writeTo(BufferedSink sink) throws IOException {
            try (Source source = Okio.source(file)) {
              sink.writeAll(source);
            }
          }
        };
    try {
      // A server that is busy can then say so before the file is on its way.
      return exchange(to(route).header("Expect", "100-continue").post(body), Duration.ZERO);
    } catch (Unreachable e) {
      if (file.toFile().length() != size) {
        throw new IOException("it changed while it was sent; ingest it when it is complete", e);
      }
      throw e;
    }
  }

  /** Sent as a form, since a list of recordings outgrows a URL. */
  public JsonNode search(List<Map.Entry<String, String>> parameters) throws Refusal {
    return accepted(postSearch(parameters));
  }

  /** Posts a form with these parameters and files, by the names of their parts. */
  public JsonNode postForm(
      String route,
      List<Map.Entry<String, String>> parameters,
      List<Map.Entry<String, byte[]>> files)
      throws Refusal {
    var body = new MultipartBody.Builder().setType(MultipartBody.FORM);
    body.addFormDataPart("parameters", form(parameters));
    files.forEach(
        file -> body.addFormDataPart(file.getKey(), null, RequestBody.create(file.getValue())));
    return accepted(exchange(to(route).post(body.build()), searchTimeout(parameters)));
  }

  public Export export(List<Map.Entry<String, String>> parameters) throws Refusal {
    Reply reply = postSearch(parameters);
    return new Export(reply.rows, accepted(reply));
  }

  private Reply postSearch(List<Map.Entry<String, String>> parameters) {
    RequestBody body = RequestBody.create(form(parameters).getBytes(UTF_8), FORM);
    Reply reply = exchange(to("/v1/search").post(body), searchTimeout(parameters));
    if (reply.status == NOT_FOUND) {
      throw notEarshot();
    }
    return reply;
  }

  /** Extends the read timeout by the time that the parameters allow the server. */
  private static Duration searchTimeout(List<Map.Entry<String, String>> parameters) {
    double seconds =
        parameters.stream()
            .filter(each -> Set.of("max_seconds", "verify_seconds").contains(each.getKey()))
            .mapToDouble(each -> NumberUtils.toDouble(each.getValue()))
            .sum();
    return Duration.ofMillis((int) (REPLY_TIMEOUT.toMillis() + 1000 * (seconds > 0 ? seconds : 0)));
  }

  private Request.Builder to(String route) {
    var request =
        new Request.Builder()
            .url(urlOf(route))
            .header("Accept", "application/json, application/problem+json");
    return credentials.key() == null
        ? request
        : request.header("Authorization", "Bearer " + credentials.key());
  }

  private Reply exchange(Request.Builder request) {
    return exchange(request, REPLY_TIMEOUT);
  }

  /** Asks until the server is no longer busy. A timeout of zero is none. */
  private Reply exchange(Request.Builder request, Duration timeout) {
    OkHttpClient client = http.newBuilder().readTimeout(timeout).build();
    int unavailable = 0;
    while (true) {
      Reply reply = attempt(client.newCall(request.build()));
      if (reply.status != TOO_MANY_REQUESTS
          && (reply.status != UNAVAILABLE || ++unavailable == MAX_ATTEMPTS_WHILE_UNAVAILABLE)) {
        return reply;
      }
      Futures.pause(1000L * Math.max(1, reply.retryAfterSeconds));
    }
  }

  private Reply attempt(Call call) {
    try (Response response = call.execute()) {
      return replyOf(response);
    } catch (SSLHandshakeException e) {
      throw new UserError(
          "the certificate of "
              + base
              + " is not trusted; check its name, or give its authority's with --ca-cert");
    } catch (IOException e) {
      throw new Unreachable(
          "the server at "
              + base
              + " does not answer ("
              + e.getMessage()
              + "); check that 'earshot serve' runs there, then try again");
    }
  }

  private Reply replyOf(Response response) throws IOException {
    if (response.code() == UNAUTHORIZED) {
      throw unauthorized();
    }
    byte[] body = response.body().bytes();
    String summary = response.header("Earshot-Summary");
    int retryAfter = NumberUtils.toInt(response.header("Retry-After"), 1);
    return summary == null
        ? new Reply(response.code(), parse(body), retryAfter, "")
        : new Reply(response.code(), JSON.readTree(summary), 0, new String(body, UTF_8));
  }

  private static JsonNode parse(byte[] body) throws IOException {
    try {
      return JSON.readTree(body);
    } catch (JacksonException notJson) {
      return MissingNode.getInstance();
    }
  }

  private JsonNode accepted(Reply reply) throws Refusal {
    if (reply.status == TOO_LARGE && !reply.body.has("detail")) {
      throw new Refusal("it is larger than the server takes; compress it or cut it into parts");
    }
    if (reply.status >= BAD_REQUEST) {
      throw new Refusal(
          reply.body.path("detail").asText(base + " answered with status " + reply.status));
    }
    if (!reply.body.isObject() && reply.status != NO_CONTENT) {
      throw notEarshot();
    }
    return reply.body;
  }

  public UserError unauthorized() {
    return new UserError(
        base
            + (credentials.key() == null ? " needs an API key" : " does not know this API key")
            + "; give one with --api-key or EARSHOT_API_KEY");
  }

  private UserError notEarshot() {
    return new UserError(base + " is not an Earshot server; check --server");
  }

  /** Parameters as a URL or a form has them. */
  public static String form(List<Map.Entry<String, String>> parameters) {
    return parameters.stream()
        .map(parameter -> parameter.getKey() + "=" + encode(parameter.getValue()))
        .collect(Collectors.joining("&"));
  }

  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
