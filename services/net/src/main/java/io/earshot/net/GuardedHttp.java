package io.earshot.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.SocketFactory;
import okhttp3.Call;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okio.BufferedSource;
import okio.Okio;
import org.jspecify.annotations.Nullable;

/** HTTP under an {@link AddressRule}. It uses no proxy, which would hide the address. */
public final class GuardedHttp {
  /** The connect and read timeout. */
  public static final Duration TIMEOUT = Duration.ofSeconds(10);

  /** For a response's headers, with its redirects. */
  private static final Duration MAX_WAIT_FOR_ANSWER = Duration.ofSeconds(30);

  private static final int MAX_ANSWER_BYTES = 4096;

  /**
   * The response to a post.
   *
   * @param retryAfter what its Retry-After header asks for, if it has one
   * @param text the start of a refusal's body
   */
  public record Answer(int status, @Nullable Duration retryAfter, String text) {}

  private final OkHttpClient client;

  /** A client that follows redirects, except in {@link #post}. */
  public GuardedHttp(AddressRule rule) {
    client =
        new OkHttpClient.Builder()
            .proxy(Proxy.NO_PROXY)
            .socketFactory(new Sockets(rule))
            .protocols(List.of(Protocol.HTTP_1_1))
            .connectTimeout(TIMEOUT)
            .readTimeout(TIMEOUT)
            .build();
  }

  private GuardedHttp(OkHttpClient client) {
    this.client = client;
  }

  /** A client that shares this one's connections, and keeps cookies of its own. */
  public GuardedHttp withCookies() {
    return new GuardedHttp(client.newBuilder().cookieJar(new CookieStore()).build());
  }

  /** A request, with the URL's user and password as its credentials. */
  public static Request.Builder request(HttpUrl url) {
    var request = new Request.Builder().url(url).header("User-Agent", "Earshot");
    return url.username().isEmpty() && url.password().isEmpty()
        ? request
        : request.header("Authorization", Credentials.basic(url.username(), url.password(), UTF_8));
  }

  /** The response, if it is 2xx or 304. The caller closes it. */
  public Response get(Request request, StopSignal stop) throws IOException {
    Call call = client.newCall(request);
    stop.closeOnStop(call::cancel);
    Response response = execute(call);
    if (!response.isSuccessful() && response.code() != 304) {
      response.close();
      throw new StatusFault(response.code());
    }
    ResponseBody body = response.body();
    BufferedSource guarded = Okio.buffer(Okio.source(new TrickleGuard(body.byteStream())));
    return response
        .newBuilder()
        .body(ResponseBody.create(guarded, body.contentType(), body.contentLength()))
        .build();
  }

  private static Response execute(Call call) throws IOException {
    CompletableFuture<Boolean> isInTime =
        new CompletableFuture<Boolean>()
            .completeOnTimeout(false, MAX_WAIT_FOR_ANSWER.toSeconds(), TimeUnit.SECONDS);
    CompletableFuture<Void> watch =
        isInTime.thenAccept(
            inTime -> {
              if (!inTime) {
                call.cancel();
              }
            });
    try {
      return call.execute();
    } catch (IOException e) {
      throw isInTime.getNow(true)
          ? e
          : new RemoteFault(
              "it gave no whole answer in %d seconds; check its server"
                  .formatted(MAX_WAIT_FOR_ANSWER.toSeconds()));
    } finally {
      isInTime.complete(true);
      watch.join();
    }
  }

  /** Sends a request, with a timeout for the whole call and no redirects. */
  public Answer post(Request request, Duration limit, StopSignal stop) throws IOException {
    Call call =
        client
            .newBuilder()
            .followRedirects(false)
            .callTimeout(limit)
            .readTimeout(limit)
            .build()
            .newCall(request);
    stop.closeOnStop(call::cancel);
    try (Response response = call.execute()) {
      return new Answer(
          response.code(),
          retryAfter(response),
          response.isSuccessful() ? "" : explanation(response));
    }
  }

  /** RFC 9110 allows seconds or a date. */
  private static @Nullable Duration retryAfter(Response response) {
    String seconds = response.header("Retry-After");
    if (seconds != null && seconds.matches("\\d{1,9}")) {
      return Duration.ofSeconds(Long.parseLong(seconds));
    }
    Instant date = response.headers().getInstant("Retry-After");
    return date == null ? null : Duration.between(Instant.now(), date);
  }

  private static String explanation(Response response) {
    try {
      return response.peekBody(MAX_ANSWER_BYTES).string();
    } catch (IOException e) {
      // The status counts even if the body breaks off.
      return "";
    }
  }

  private static final class Sockets extends SocketFactory {
    private final AddressRule rule;

    Sockets(AddressRule rule) {
      this.rule = rule;
    }

    @Override
    public Socket createSocket() {
      return rule.newSocket();
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
      return createSocket(InetAddress.getByName(host), port);
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
      Socket socket = createSocket();
      socket.connect(new InetSocketAddress(host, port));
      return socket;
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort)
        throws IOException {
      return createSocket(host, port);
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort)
        throws IOException {
      return createSocket(host, port);
    }
  }
}
