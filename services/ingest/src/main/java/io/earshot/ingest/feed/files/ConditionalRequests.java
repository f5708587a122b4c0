package io.earshot.ingest.feed.files;

import io.earshot.net.GuardedHttp;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.Request;
import org.jspecify.annotations.Nullable;

/** Asks for a document only if it has changed (RFC 9110, section 13). */
final class ConditionalRequests {
  private @Nullable HttpUrl url;
  private Headers last = Headers.of();

  Request requestFor(HttpUrl wanted) {
    Request.Builder request = GuardedHttp.request(wanted);
    if (wanted.equals(url)) {
      copy("ETag", "If-None-Match", request);
      copy("Last-Modified", "If-Modified-Since", request);
    }
    return request.build();
  }

  /** Notes the headers of a document that need not be seen again. */
  void remember(HttpUrl from, Headers headers) {
    url = from;
    last = headers;
  }

  void forget() {
    url = null;
  }

  private void copy(String validator, String condition, Request.Builder request) {
    String value = last.get(validator);
    if (value != null && value.matches("[ -~]+")) {
      request.header(condition, value);
    }
  }
}
