package io.earshot.ingest.feed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.earshot.ingest.net.Fault;
import io.earshot.ingest.net.Stop;
import io.earshot.ingest.net.Urls;
import io.earshot.ingest.net.Web;
import io.earshot.speech.lexicon.TextFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import okhttp3.HttpUrl;
import okhttp3.Response;

/** Tells from its first bytes what an http or https URL is, and plays it as that. */
final class WebSource {
  private static final int MOST_DOCUMENT_BYTES = 32 << 20;
  private static final int MOST_PLAYLISTS = 4;
  private static final int SNIFFED_BYTES = 512;
  private static final Duration PODCAST_INTERVAL = Duration.ofMinutes(5);
  private static final Pattern HTML =
      Pattern.compile("(?is)(<\\?xml.*)?<(!doctype html|html|head|body).*");
  private static final Pattern PLAYLIST =
      Pattern.compile("(?is)(#extm3u|\\[playlist]|https?://).*");
  private static final Pattern ENTRY =
      Pattern.compile("(?i)(?:file\\d+=)?([^#\\[][^=]*(?:[?].*)?)");

  private final Web web;
  private final StreamDecoder decoder;
  private final Stop stop;
  private final HlsSource hls;
  private final PodcastSource podcast;
  private boolean isPodcast;

  WebSource(Web web, Items items, Health health, StreamDecoder decoder, Stop stop) {
    this.decoder = decoder;
    this.web = web;
    this.stop = stop;
    hls = new HlsSource(web, decoder, stop);
    podcast = new PodcastSource(web, items, health, stop);
  }

  /** Whether it has been found to list files, so that an outage loses nothing. */
  boolean isPodcast() {
    return isPodcast;
  }

  /** Returns when a stream has ended. */
  void play(String address, Listening listening) throws IOException, InterruptedException {
    do {
      play(Urls.web(address), listening, MOST_PLAYLISTS);
    } while (isPodcast && stop.pause(PODCAST_INTERVAL));
  }

  private void play(HttpUrl url, Listening listening, int playlistsLeft)
      throws IOException, InterruptedException {
    byte[] document;
    HttpUrl base;
    String start;
    try (Response response = web.get(Web.request(url).build(), stop)) {
      start = sniff(response.peekBody(SNIFFED_BYTES).bytes());
      if (start.isEmpty()) {
        throw new Fault("it answered with nothing; check the URL");
      }
      if (HTML.matcher(start).matches()) {
        throw new Fault(
            "it answered with an HTML page, not audio; give the URL of the stream itself");
      }
      if (!start.matches("(?s)<(\\?xml|!--|!DOCTYPE|rss|feed|rdf).*")
          && !PLAYLIST.matcher(start).matches()) {
        isPodcast = false;
        var stream = StreamDecoder.Source.of(response.body().byteStream());
        listening.hearAll(decoder.open(stream, "", listening.channelMode()), stop);
        return;
      }
      document = bytes(response);
      base = response.request().url();
    }
    isPodcast = start.startsWith("<");
    if (isPodcast) {
      podcast.take(document, base);
    } else if (playlistsLeft == 0) {
      throw new Fault(
          "its playlists lead only to more playlists; give the URL of the stream itself");
    } else {
      follow(text(document), url, base, listening, playlistsLeft - 1);
    }
  }

  private void follow(
      String playlist, HttpUrl url, HttpUrl base, Listening listening, int playlistsLeft)
      throws IOException, InterruptedException {
    if (HlsPlaylist.isMaster(playlist)) {
      play(HlsPlaylist.chooseIn(playlist, base), listening, playlistsLeft);
    } else if (playlist.contains("#EXT-X-TARGETDURATION")) {
      hls.play(url, listening);
    } else {
      String first =
          playlist
              .lines()
              .map(line -> ENTRY.matcher(line.strip()))
              .filter(Matcher::matches)
              .map(entry -> entry.group(1))
              .findFirst()
              .orElseThrow(() -> new Fault("its playlist is empty; check the URL"));
      play(HlsPlaylist.resolve(base, first), listening, playlistsLeft);
    }
  }

  /** Only a byte-order mark is trusted, since audio can look like text in UTF-16. */
  private static String sniff(byte[] start) {
    String bytes = new String(start, ISO_8859_1);
    if (bytes.matches("(?s)\u00ff\u00fe.\0.\0.\0.*|\u00fe\u00ff\0.\0.\0.*")) {
      return new String(start, StandardCharsets.UTF_16).stripLeading();
    }
    return bytes.replaceFirst("^\u00ef\u00bb\u00bf", "").stripLeading();
  }

  static String text(Response response) throws IOException {
    return text(bytes(response));
  }

  private static String text(byte[] document) {
    return TextFiles.decode(document)
        .strip()
        .lines()
        .map(String::strip)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static byte[] bytes(Response response) throws IOException {
    byte[] bytes = response.body().byteStream().readNBytes(MOST_DOCUMENT_BYTES + 1);
    if (bytes.length > MOST_DOCUMENT_BYTES) {
      throw new Fault(
          "its playlist or RSS is over " + (MOST_DOCUMENT_BYTES >> 20) + " MiB; shorten it");
    }
    return bytes;
  }
}
