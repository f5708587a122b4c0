package io.earshot.ingest.feed;

import io.earshot.ingest.feed.files.FeedItems;
import io.earshot.ingest.feed.files.PodcastSource;
import io.earshot.ingest.feed.files.WebFile;
import io.earshot.ingest.feed.hls.HlsFetcher;
import io.earshot.ingest.feed.hls.HlsMaster;
import io.earshot.ingest.feed.hls.HlsPlaylist;
import io.earshot.ingest.feed.hls.HlsSource;
import io.earshot.ingest.feed.stream.Ending;
import io.earshot.ingest.feed.stream.FeedDocuments;
import io.earshot.ingest.feed.stream.FeedHealth;
import io.earshot.ingest.feed.stream.SampleDecoder;
import io.earshot.ingest.feed.stream.StreamWriter;
import io.earshot.language.text.TextFiles;
import io.earshot.net.GuardedHttp;
import io.earshot.net.RemoteFault;
import io.earshot.net.StopSignal;
import io.earshot.net.Urls;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import okhttp3.Response;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Detects from its first bytes whether an http or https URL is a stream, a file, a playlist or a
 * podcast, and plays it.
 */
final class WebSource {
  private static final int MAX_DEPTH = 4;
  private static final int MAX_REQUESTS = 1000;
  private static final int SNIFFED_BYTES = 512;
  private static final int COMPARED_BYTES = 64 << 10;
  private static final Duration PODCAST_INTERVAL = Duration.ofMinutes(5);
  private static final Pattern HTML =
      Pattern.compile("(?is)(<\\?xml.*)?<(!doctype html|html|head|body).*");
  private static final Pattern XML = Pattern.compile("(?s)<(\\?xml|!--|!DOCTYPE|rss|feed|rdf).*");
  private static final Pattern PLAYLIST =
      Pattern.compile("(?is)(#extm3u|\\[playlist]|https?://).*");

  private final GuardedHttp web;
  private final Instant added;
  private final FeedItems items;
  private final FeedHealth health;
  private final SampleDecoder decoding;
  private final StopSignal stop;
  private final PodcastSource podcast;
  private boolean isPodcast;
  private int requests;

  /**
   * The hash of the first bytes of the last connection, if it may have been a file of unstated
   * length.
   */
  private @Nullable String possibleFile;

  /**
   * @param added when the feed was added
   */
  WebSource(
      GuardedHttp http,
      Instant added,
      FeedItems items,
      FeedHealth health,
      SampleDecoder decoding,
      StopSignal stop) {
    web = http.withCookies();
    this.added = added;
    this.items = items;
    this.health = health;
    this.decoding = decoding;
    this.stop = stop;
    podcast = new PodcastSource(web, items, health, stop);
  }

  /** Whether the URL turned out to be a podcast, for which an outage loses no audio. */
  boolean isPodcast() {
    return isPodcast;
  }

  /**
   * Returns when the source has ended, which a podcast never does.
   *
   * @param isOffAir whether the end of its HLS playlist has been heard already
   */
  Ending play(String address, StreamWriter writer, boolean isOffAir)
      throws IOException, InterruptedException {
    var connection = new Connection(writer, isOffAir, possibleFile);
    possibleFile = null;
    Ending ending;
    do {
      requests = 0;
      ending = play(Urls.web(address), connection, Map.of(), MAX_DEPTH);
    } while (isPodcast && stop.pause(PODCAST_INTERVAL));
    return ending;
  }

  /** What one attempt to play the feed's URL carries along its playlists. */
  private record Connection(StreamWriter writer, boolean isOffAir, @Nullable String possibleFile) {}

  private Ending play(HttpUrl url, Connection connection, Map<String, String> variables, int depth)
      throws IOException, InterruptedException {
    if (depth < 0 || ++requests > MAX_REQUESTS) {
      throw new RemoteFault(
          "its playlists lead to more than %d URLs, or only to more playlists; give the URL of the stream itself"
              .formatted(MAX_REQUESTS));
    }
    byte[] document;
    Response answer;
    boolean isXml;
    try (Response response = web.get(podcast.requestFor(url), stop)) {
      if (response.code() == 304 && isPodcast) {
        podcast.unchanged();
        return Ending.DROPPED;
      }
      String start = TextFiles.decode(response.peekBody(SNIFFED_BYTES).bytes()).stripLeading();
      if (start.isEmpty()) {
        throw new RemoteFault("it answered with nothing; check the URL");
      } else if (HTML.matcher(start).matches()) {
        throw new RemoteFault(
            "it answered with an HTML page, not audio; give the URL of the stream itself");
      }
      isXml = XML.matcher(start).matches();
      isPodcast = isXml;
      if (!isXml && !PLAYLIST.matcher(start).matches()) {
        return playAudio(url, response, connection);
      }
      document = FeedDocuments.bytes(response);
      answer = response;
    }
    if (isXml) {
      podcast.take(document, url, answer);
      return Ending.DROPPED;
    }
    String playlist = FeedDocuments.text(document);
    HttpUrl base = answer.request().url();
    if (HlsMaster.isOne(playlist)) {
      HlsMaster master = HlsMaster.parse(playlist, base);
      return playAny(master.choices(), false, connection, master.variables(), depth - 1);
    } else if (HlsPlaylist.isOne(playlist)) {
      var hls =
          new HlsSource(new HlsFetcher(web, url, variables, stop), decoding, connection.writer);
      return hls.hasEnded() && connection.isOffAir ? Ending.OFF_AIR : hls.play(added);
    }
    return playAny(entries(playlist, base), true, connection, Map.of(), depth - 1);
  }

  /**
   * Plays the first URL that works.
   *
   * @param isList whether a file is followed by the next entry; else all have the same audio
   */
  private Ending playAny(
      List<HttpUrl> urls,
      boolean isList,
      Connection connection,
      Map<String, String> variables,
      int depth)
      throws IOException, InterruptedException {
    IOException firstFault = null;
    Ending ending = Ending.DROPPED;
    for (HttpUrl url : urls) {
      try {
        ending = play(url, connection, variables, depth);
        if (!isList || isPodcast || ending == Ending.DROPPED || connection.writer.hasAudio()) {
          return ending;
        }
      } catch (IOException e) {
        if (connection.writer.hasAudio() || stop.isStopped() || requests > MAX_REQUESTS) {
          throw e;
        }
        firstFault = firstFault == null ? e : firstFault;
      }
    }
    if (firstFault != null) {
      throw firstFault;
    }
    return ending;
  }

  private Ending playAudio(HttpUrl url, Response response, Connection connection)
      throws IOException, InterruptedException {
    boolean isRadio =
        response.headers().names().stream().anyMatch(name -> name.matches("(?i)ic[ey]-.*"));
    if (!isRadio && WebFile.isOne(response)) {
      WebFile.take(url, response, added, items, health);
      // A station that is off the air may send its listeners to a file.
      return health.place().isPresent() ? Ending.OFF_AIR : Ending.FINISHED;
    } else if (connection.possibleFile != null
        && connection.possibleFile.equals(
            DigestUtils.sha256Hex(response.peekBody(COMPARED_BYTES).bytes()))) {
      return Ending.FINISHED;
    }
    var first = new ByteArrayOutputStream();
    SampleDecoder.Source body = SampleDecoder.Source.of(response.body().byteStream());
    SampleDecoder.Source noted =
        maxBytes -> {
          byte[] bytes = body.next(maxBytes);
          if (bytes != null) {
            first.write(bytes, 0, Math.min(bytes.length, COMPARED_BYTES - first.size()));
          }
          return bytes;
        };
    connection.writer.writeAll(decoding, noted, "");
    possibleFile =
        isRadio || connection.writer.isLive() ? null : DigestUtils.sha256Hex(first.toByteArray());
    return Ending.DROPPED;
  }

  /** An entry that is not on the web is passed over, unless all are such. */
  private static List<HttpUrl> entries(String playlist, HttpUrl base) throws RemoteFault {
    List<HttpUrl> urls = new ArrayList<>();
    var fault = new RemoteFault("its playlist is empty; check the URL");
    for (String entry : ListedUrls.in(playlist)) {
      try {
        urls.add(HlsPlaylist.resolve(base, entry));
      } catch (RemoteFault e) {
        fault = e;
      }
    }
    if (urls.isEmpty()) {
      throw fault;
    }
    return urls;
  }
}
