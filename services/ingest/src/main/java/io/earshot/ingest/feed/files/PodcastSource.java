package io.earshot.ingest.feed.files;

import io.earshot.ingest.RefusedException;
import io.earshot.ingest.feed.files.FeedItems.Item;
import io.earshot.ingest.feed.hls.HlsPlaylist;
import io.earshot.ingest.feed.stream.FeedFaults;
import io.earshot.ingest.feed.stream.FeedHealth;
import io.earshot.net.GuardedHttp;
import io.earshot.net.RemoteFault;
import io.earshot.net.StopSignal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;

/** Takes the episodes of an RSS or Atom feed, in its order, which is newest first. */
public final class PodcastSource {
  private final GuardedHttp web;
  private final FeedItems items;
  private final FeedHealth health;
  private final StopSignal stop;
  private final ConditionalRequests polls = new ConditionalRequests();

  public PodcastSource(GuardedHttp web, FeedItems items, FeedHealth health, StopSignal stop) {
    this.web = web;
    this.items = items;
    this.health = health;
    this.stop = stop;
  }

  /** A request for any URL. It is conditional if that is this podcast's, and nothing is due. */
  public Request requestFor(HttpUrl url) {
    return polls.requestFor(url);
  }

  /** For a poll that found no change. */
  public void unchanged() {
    health.set("watching", items.lastFailure(), null);
  }

  /** An episode that fails does not block the others, and is retried at the next poll. */
  public void take(byte[] document, HttpUrl url, Response response)
      throws IOException, InterruptedException {
    polls.forget();
    List<Episode> episodes = Episode.allIn(document);
    if (episodes.isEmpty()) {
      throw new RemoteFault("it is XML, but lists no audio; give the URL of a podcast's RSS feed");
    }
    health.enter("watching");
    String trouble = null;
    for (int i = 0; i < episodes.size() && !stop.isStopped(); i++) {
      try {
        take(episodes.get(i), response.request().url());
      } catch (IOException | RefusedException e) {
        trouble = "an episode could not be fetched: " + FeedFaults.describe(e);
        if (e instanceof RefusedException refusal
            && refusal.reason() != RefusedException.Reason.CUT_OFF) {
          break;
        }
      }
    }
    if (trouble == null) {
      polls.remember(url, response.headers());
    }
    health.set("watching", trouble == null ? items.lastFailure() : trouble, null);
  }

  /** It is named by its title, since its link may hold a secret. */
  private void take(Episode episode, HttpUrl base) throws IOException, InterruptedException {
    String title = episode.title();
    String name = title == null || title.isBlank() ? "episode" : title;
    var item = new Item(name, episode.identity());
    if (!episode.formerIdentity().equals(episode.identity())) {
      items.move(new Item(name, episode.formerIdentity()), item);
    }
    if (!items.has(item)) {
      HttpUrl url = HlsPlaylist.resolve(base, episode.link().strip());
      items.take(
          item,
          episode.date(),
          title == null ? Map.of() : Map.of("title", title),
          () -> web.get(GuardedHttp.request(url).build(), stop).body().byteStream());
    }
  }
}
