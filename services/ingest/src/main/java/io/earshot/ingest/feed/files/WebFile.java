package io.earshot.ingest.feed.files;

import io.earshot.ingest.feed.files.FeedItems.Item;
import io.earshot.ingest.feed.stream.FeedHealth;
import io.earshot.net.RemoteFault;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import okhttp3.HttpUrl;
import okhttp3.Response;

/** An audio file at a feed's URL. It is uploaded once, and not played as a stream. */
public final class WebFile {
  /** Some stream servers state a huge length for the sake of players that need one. */
  private static final long MIN_MADE_UP_LENGTH = 512L << 20;

  private WebFile() {}

  /** Whether the response has a length that can be believed. */
  public static boolean isOne(Response response) {
    long length = response.body().contentLength();
    return length >= 0
        && (length < MIN_MADE_UP_LENGTH
            || response.header("ETag") != null
            || response.header("Last-Modified") != null);
  }

  /** Returns once it is durable. Its time is the one given, which a retry must not change. */
  public static void take(
      HttpUrl url, Response response, Instant time, FeedItems items, FeedHealth health)
      throws IOException, InterruptedException {
    String name = url.pathSegments().get(url.pathSize() - 1);
    var item =
        new Item(
            name.isBlank() ? "audio" : name,
            url.host() + url.encodedPath() + " " + response.body().contentLength());
    if (!items.has(item)) {
      health.set("watching");
      items.take(item, time, Map.of(), () -> response.body().byteStream());
    }
    String failure = items.failureOf(item);
    if (failure != null) {
      throw new RemoteFault(failure);
    }
  }
}
