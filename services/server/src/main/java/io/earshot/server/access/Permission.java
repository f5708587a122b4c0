package io.earshot.server.access;

import io.earshot.server.http.Problem;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The permission that each route needs. A route that is not listed needs {@link #SYSTEM}. */
public enum Permission {
  /**
   * Routes that need no key. Links to clips and calls between processes carry their own secrets.
   */
  NONE(
      "GET /",
      "GET /console/{file}",
      "GET /healthz",
      "GET /readyz",
      "GET /openapi.json",
      "GET /v1/clips/{token}",
      "POST /v1/session",
      "DELETE /v1/session",
      "POST " + Permission.PARTITIONS_PATH + "{number}/{question}"),
  ANY_KEY("GET /v1/session"),
  /** Figures of the whole system, and so not for a key that is limited to labels. */
  OBSERVE("GET /metrics", "GET /v1/status", "GET /v1/model", "GET /v1/reindex"),
  INGEST_OR_SEARCH(
      "GET /v1/problems",
      "GET /v1/recordings/{id}",
      "POST /v1/recordings/lookup",
      "GET /v1/feeds",
      "GET /v1/feeds/{id}",
      "GET /v1/models"),
  /** Also the WebSocket. */
  INGEST(
      "POST /v1/recordings",
      "POST /v1/transcripts",
      "DELETE /v1/problems/{id}",
      "POST /v1/feeds",
      "POST /v1/feeds/{id}/pause",
      "POST /v1/feeds/{id}/resume",
      "DELETE /v1/feeds/{id}"),
  SEARCH(
      "GET /v1/search",
      "POST /v1/search",
      "POST /v1/search/example",
      "POST /v1/match",
      "POST /v1/templates",
      "GET /v1/recordings",
      "GET /v1/recording-webhooks",
      "POST /v1/recording-webhooks",
      "DELETE /v1/recording-webhooks/{id}",
      "GET /v1/recordings/{id}/transcript",
      "GET /v1/recordings/{id}/audio",
      "GET /v1/watchlists",
      "POST /v1/watchlists",
      "GET /v1/watchlists/{id}",
      "PUT /v1/watchlists/{id}",
      "DELETE /v1/watchlists/{id}",
      "POST /v1/watchlists/test",
      "POST /v1/watchlists/{id}/test",
      "PATCH /v1/watchlists/{id}",
      "POST /v1/watchlists/import",
      "POST /v1/watchlists/matches",
      "GET /v1/watchlists/{id}/report",
      "GET /v1/watchlists/{id}/destinations",
      "PUT /v1/watchlists/{id}/destinations/{destination}",
      "DELETE /v1/watchlists/{id}/destinations/{destination}",
      "POST /v1/watchlists/{id}/destinations/{destination}/test",
      "GET /v1/watchlists/{id}/undelivered",
      "POST /v1/watchlists/{id}/undelivered/resend",
      "POST /v1/clips",
      "GET /v1/alerts",
      "PATCH /v1/alerts",
      "GET /v1/alerts/choices",
      "GET /v1/alerts/{id}",
      "PATCH /v1/alerts/{id}",
      "GET /v1/alerts/stream",
      "GET /v1/rules",
      "POST /v1/rules",
      "GET /v1/rules/{id}",
      "PUT /v1/rules/{id}",
      "DELETE /v1/rules/{id}",
      "GET /v1/rules/{id}/results",
      "GET /v1/rules/{id}/export",
      "GET /v1/rules/{id}/reviews",
      "PUT /v1/rules/{id}/reviews/{recording}",
      "DELETE /v1/rules/{id}/reviews/{recording}",
      "GET /v1/marks",
      "PUT /v1/marks/{hit}",
      "DELETE /v1/marks/{hit}"),
  ADMIN(
      "DELETE /v1/recordings/{id}",
      "POST /v1/recordings/{id}/erase",
      "POST /v1/feeds/{id}/erase",
      "POST /v1/recordings/{id}/redact",
      "PUT /v1/recordings/{id}/labels",
      "PATCH /v1/recordings/{id}",
      "PATCH /v1/recordings",
      "POST /v1/recordings/metadata",
      "DELETE /v1/recordings",
      "POST /v1/redecodes",
      "GET /v1/redecodes",
      "GET /v1/redecodes/{id}",
      "POST /v1/redecodes/{id}/cancel"),
  SYSTEM;

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<String> routes;

  Permission(String... routes) {
    this.routes = Set.of(routes);
  }

  static Permission of(String method, String pattern) {
    String route = (method.equals("HEAD") ? "GET" : method) + " " + pattern;
    return Stream.of(values()).filter(it -> it.routes.contains(route)).findAny().orElse(SYSTEM);
  }

  void require(Caller caller) {
    boolean hasScope =
        switch (this) {
          case NONE, ANY_KEY, OBSERVE -> true;
          case INGEST_OR_SEARCH -> caller.has(KeyScope.INGEST) || caller.has(KeyScope.SEARCH);
          case INGEST -> caller.has(KeyScope.INGEST);
          case SEARCH -> caller.has(KeyScope.SEARCH);
          case ADMIN, SYSTEM -> caller.has(KeyScope.ADMIN);
        };
    if (!hasScope) {
      String scope = (this == SYSTEM ? ADMIN : this).name().toLowerCase(Locale.ROOT);
      throw new Problem(403, "this needs a key with the scope " + scope.replace('_', ' '));
    } else if (caller.isLimited() && (this == OBSERVE || this == SYSTEM)) {
      throw new Problem(403, "this is about the whole system, and needs a key without labels");
    }
  }

  /** The path prefix of the routes on which processes query each other's partitions. */
  public static final String PARTITIONS_PATH = "/internal/v1/partitions/";
}
