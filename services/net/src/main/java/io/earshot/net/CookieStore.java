package io.earshot.net;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import okhttp3.Cookie;
import okhttp3.CookieJar;
import okhttp3.HttpUrl;

/** Keeps cookies in memory (RFC 6265). OkHttp parses them, and tells which URLs they are for. */
final class CookieStore implements CookieJar {
  private static final int MAX_COOKIES = 100;
  private static final int MAX_CHARACTERS = 8192;

  /** The one that was set last comes last. */
  private final List<Cookie> cookies = new ArrayList<>();

  @Override
  public synchronized void saveFromResponse(HttpUrl url, List<Cookie> received) {
    for (Cookie cookie : received) {
      cookies.removeIf(
          old ->
              old.name().equals(cookie.name())
                  && old.domain().equals(cookie.domain())
                  && old.path().equals(cookie.path()));
      String pair = cookie.name() + cookie.value();
      // OkHttp refuses to send a header that is not ASCII.
      if (pair.length() <= MAX_CHARACTERS && pair.matches("[ -~]*")) {
        cookies.add(cookie);
      }
    }
    cookies.subList(0, Math.max(0, cookies.size() - MAX_COOKIES)).clear();
  }

  @Override
  public synchronized List<Cookie> loadForRequest(HttpUrl url) {
    cookies.removeIf(cookie -> cookie.expiresAt() <= System.currentTimeMillis());
    return cookies.stream()
        .filter(cookie -> cookie.matches(url))
        .sorted(Comparator.comparing(cookie -> -cookie.path().length()))
        .toList();
  }
}
