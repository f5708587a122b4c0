package io.earshot.ingest.feed.files;

import com.rometools.rome.feed.atom.Entry;
import com.rometools.rome.feed.rss.Item;
import com.rometools.rome.feed.synd.SyndEnclosure;
import com.rometools.rome.feed.synd.SyndEntry;
import com.rometools.rome.io.FeedException;
import com.rometools.rome.io.SyndFeedInput;
import com.rometools.rome.io.XmlReader;
import io.earshot.net.RemoteFault;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An episode of an RSS or Atom feed.
 *
 * @param link of its audio, which changes with tracking and inserted adverts
 * @param identity its guid; if it has none of its own, its title and date, or else its link
 * @param formerIdentity the one that release 0.1.0 stored
 */
record Episode(
    @Nullable String title,
    @Nullable Instant date,
    String link,
    String identity,
    String formerIdentity) {
  /** The entries that have audio, in the document's order. */
  static List<Episode> allIn(byte[] document) throws IOException {
    List<SyndEntry> entries =
        parse(document).stream().filter(entry -> enclosure(entry).isPresent()).toList();
    Map<String, Long> guids =
        entries.stream().collect(Collectors.groupingBy(Episode::guid, Collectors.counting()));
    Map<String, Long> names =
        entries.stream().collect(Collectors.groupingBy(Episode::name, Collectors.counting()));
    return entries.stream().map(entry -> of(entry, guids, names)).toList();
  }

  private static Episode of(SyndEntry entry, Map<String, Long> guids, Map<String, Long> names) {
    String link = enclosure(entry).orElseThrow();
    String guid = guid(entry);
    String identity = isOwn(guid, guids) ? guid : isOwn(name(entry), names) ? name(entry) : link;
    boolean wasByLink = entry.getUri() == null || entry.getUri().equals(entry.getLink());
    Date date =
        entry.getPublishedDate() == null ? entry.getUpdatedDate() : entry.getPublishedDate();
    return new Episode(
        entry.getTitle(),
        date == null ? null : date.toInstant(),
        link,
        identity,
        wasByLink ? link : identity);
  }

  private static boolean isOwn(String value, Map<String, Long> counts) {
    return !value.isBlank() && counts.getOrDefault(value, 0L) == 1;
  }

  /** Empty if it has none. ROME's URI is then the page's link, which episodes may share. */
  private static String guid(SyndEntry entry) {
    boolean hasOne =
        entry.getWireEntry() instanceof Item item
            ? item.getGuid() != null || item.getUri() != null
            : entry.getWireEntry() instanceof Entry atom && atom.getId() != null;
    return hasOne ? Objects.requireNonNullElse(entry.getUri(), "") : "";
  }

  private static String name(SyndEntry entry) {
    return entry.getTitle() == null || entry.getPublishedDate() == null
        ? ""
        : entry.getPublishedDate().toInstant() + " " + entry.getTitle();
  }

  private static Optional<String> enclosure(SyndEntry entry) {
    return entry.getEnclosures().stream()
        .filter(
            each ->
                each.getUrl() != null
                    && (each.getType() == null || !each.getType().startsWith("image/")))
        .map(SyndEnclosure::getUrl)
        .findFirst();
  }

  private static List<SyndEntry> parse(byte[] document) throws IOException {
    try (var reader = new XmlReader(new ByteArrayInputStream(document))) {
      // ROME refuses a DOCTYPE, and so all external entities.
      var input = new SyndFeedInput();
      input.setPreserveWireFeed(true);
      return input.build(reader).getEntries();
    } catch (FeedException | IllegalArgumentException | StackOverflowError e) {
      throw new RemoteFault(
          "it is XML, but no RSS or Atom feed that can be read; check it with a validator");
    }
  }
}
