package io.earshot.alerts.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.language.text.Lazy;
import io.earshot.net.AddressRule;
import io.earshot.net.GuardedHttp;
import io.earshot.net.RemoteFault;
import io.earshot.net.StatusFault;
import io.earshot.net.StopSignal;
import io.earshot.net.Urls;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Watchlist;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;

/** Makes one attempt to hand a message to a destination. Thread-safe. */
public final class Courier {
  /** Why e-mail cannot be sent by a server without a {@link Mailer}. */
  public static final String NO_MAIL =
      "this server sends no e-mail; start it with --smtp URL and --mail-from ADDRESS";

  private static final Duration TIMEOUT = Duration.ofSeconds(15);
  private static final int GONE = 410;

  /** These statuses reject the message itself. */
  private static final Set<Integer> REJECTIONS = Set.of(400, 409, 413, 422);

  /** Made when first needed, since an HTTP client is slow to load. */
  private final Lazy<GuardedHttp> http;

  private final @Nullable Mailer mailer;

  public Courier(AddressRule addresses, @Nullable Mailer mailer) {
    this.http = new Lazy<>(() -> new GuardedHttp(addresses));
    this.mailer = mailer;
  }

  /** Whether it has a mail server. */
  public boolean sendsMail() {
    return mailer != null;
  }

  /** Sends a message, and says why that failed if it did. */
  public Optional<String> tryOnce(Watchlist list, Destination to, OutgoingMessage message) {
    try {
      send(list, to, message, new StopSignal());
      return Optional.empty();
    } catch (RemoteFault e) {
      return Optional.of(RemoteFault.describe(e));
    }
  }

  void send(Watchlist list, Destination to, OutgoingMessage message, StopSignal stop)
      throws RemoteFault {
    attempt(
        () -> {
          if (Destinations.isPosted(to)) {
            boolean isSigned = to.getKind().equals(Destinations.WEBHOOK);
            post(to.getAddress(), isSigned ? list.getSecret() : null, message, stop);
          } else if (mailer == null) {
            throw new RemoteFault(NO_MAIL);
          } else {
            mailer.send(to.getAddress(), message);
          }
        });
  }

  void postSigned(String url, String secret, OutgoingMessage message, StopSignal stop)
      throws RemoteFault {
    attempt(() -> post(url, secret, message, stop));
  }

  private interface Sending {
    void run() throws IOException;
  }

  private static void attempt(Sending sending) throws RemoteFault {
    try {
      sending.run();
    } catch (RemoteFault e) {
      throw e;
    } catch (InterruptedIOException e) {
      throw new RemoteFault("it did not answer in " + TIMEOUT.toSeconds() + " seconds");
    } catch (IOException e) {
      throw new RemoteFault(RemoteFault.describe(e));
    }
  }

  private void post(
      String address, @Nullable String secret, OutgoingMessage message, StopSignal stop)
      throws IOException {
    HttpUrl url = Urls.web(address);
    String body = message.text();
    Request.Builder request =
        GuardedHttp.request(url)
            .post(RequestBody.create(body.getBytes(UTF_8), MediaType.get("application/json")));
    if (secret != null) {
      long now = Instant.now().getEpochSecond();
      request
          .header("webhook-id", message.id())
          .header("webhook-timestamp", String.valueOf(now))
          .header("webhook-signature", new WebhookSecret(secret).sign(message.id(), now, body));
    }
    GuardedHttp.Answer answer = http.get().post(request.build(), TIMEOUT, stop);
    if (answer.status() / 100 != 2) {
      throw fault(answer, url);
    }
  }

  private static ReceiverFault fault(GuardedHttp.Answer answer, HttpUrl url) {
    String said = answer.text();
    // A server may repeat the path or the query, which may be the secret.
    for (String part : List.of(url.encodedPath(), Objects.toString(url.encodedQuery(), ""))) {
      said = part.length() > 1 ? said.replace(part, "***") : said;
    }
    if (answer.status() == GONE) {
      return new ReceiverFault(
          "its server answered with status 410, so sending has stopped; change the URL, or test it to go on",
          said,
          ReceiverFault.Outlook.GONE,
          null);
    }
    return new ReceiverFault(
        RemoteFault.describe(new StatusFault(answer.status())),
        said,
        REJECTIONS.contains(answer.status())
            ? ReceiverFault.Outlook.REJECTED
            : ReceiverFault.Outlook.TEMPORARY,
        answer.retryAfter());
  }
}
