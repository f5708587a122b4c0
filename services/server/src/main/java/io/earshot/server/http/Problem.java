package io.earshot.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.ingest.RefusedException;
import io.earshot.kafka.TopicFollower;
import io.earshot.language.QueryException;
import io.earshot.query.IndexUnavailableException;
import io.earshot.schemas.wire.RegistryUnavailableException;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request that is answered with an RFC 9457 problem. The message is its {@code detail}. */
public final class Problem extends RuntimeException {
  static final String MEDIA_TYPE = "application/problem+json";

  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(Problem.class);

  private final int status;
  private final int column;

  public Problem(int status, @Nullable String detail) {
    this(status, detail, 0);
  }

  /** A problem with a character of the query, counted from 1; 0 for none. */
  public Problem(int status, @Nullable String detail, int column) {
    super(detail, null, false, false);
    this.status = status;
    this.column = column;
  }

  /** Runs a check of user input, and turns its {@link IllegalArgumentException} into a 400. */
  public static <T> T checked(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException e) {
      throw new Problem(400, e.getMessage());
    }
  }

  public static Problem of(Throwable fault) {
    if (fault instanceof Problem problem) {
      return problem;
    }
    if (fault instanceof QueryException refusal) {
      return new Problem(400, fault.getMessage(), refusal.column());
    }
    if (fault instanceof IndexUnavailableException
        || fault instanceof RegistryUnavailableException
        || fault instanceof TopicFollower.UnavailableException) {
      return new Problem(503, fault.getMessage());
    }
    if (fault instanceof InterruptedException) {
      return new Problem(503, "the server is stopping; try again when it is back");
    }
    if (fault instanceof RefusedException refusal) {
      return new Problem(statusOf(refusal.reason()), fault.getMessage());
    }
    if (fault instanceof HttpResponseException unrouted) {
      return new Problem(unrouted.getStatus(), "this process has no such route; see /openapi.json");
    }
    LOG.error("A request failed", fault);
    return new Problem(500, "the server failed; its log says why");
  }

  public int status() {
    return status;
  }

  byte[] body() {
    String title = HttpStatus.forStatus(status).getMessage();
    ObjectNode body =
        Json.MAPPER
            .createObjectNode()
            .put("type", "about:blank")
            .put("title", title)
            .put("status", status)
            .put("detail", Objects.requireNonNullElse(getMessage(), title));
    return (column > 0 ? body.put("column", column) : body).toString().getBytes(UTF_8);
  }

  void reply(Context context) {
    if (status == 401) {
      context.header("WWW-Authenticate", "Bearer");
    } else if (status == 429 || status == 503) {
      context.header("Retry-After", "2");
    }
    context.status(status).contentType(MEDIA_TYPE).result(body());
  }

  private static int statusOf(RefusedException.Reason reason) {
    return switch (reason) {
      case CUT_OFF, WRONG_ID -> 400;
      case TOO_SLOW -> 408;
      case CONFLICT, STOPPED -> 409;
      case DELETED -> 410;
      case TOO_LARGE -> 413;
      case UNKNOWN_FORMAT -> 415;
      case UNUSABLE -> 422;
      case BUSY -> 429;
      case UNAVAILABLE -> 503;
      case NO_ROOM -> 507;
    };
  }
}
