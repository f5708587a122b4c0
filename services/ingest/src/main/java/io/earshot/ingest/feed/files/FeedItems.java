package io.earshot.ingest.feed.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.audio.ChannelMode;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.ingest.upload.UploadRequest;
import io.earshot.ingest.upload.UploadTerms;
import io.earshot.ingest.upload.Uploads;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Labels;
import io.earshot.kafka.Times;
import io.earshot.models.RecogniserRequest;
import io.earshot.schemas.Feed;
import io.earshot.schemas.TakenItem;
import io.earshot.search.redaction.Redaction;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Uploads a feed's files or episodes, each once. */
public final class FeedItems {
  /** Leaves most of the upload slots to users. */
  private static final Semaphore AT_ONCE = new Semaphore(4, true);

  private static final int MAX_NAME_LENGTH = 120;

  /** Opens an item's bytes. */
  interface Content {
    InputStream open() throws IOException;
  }

  /**
   * A file or an episode.
   *
   * @param name becomes part of the recording's id
   * @param identity changes when the audio does
   */
  record Item(String name, String identity) {}

  private final Feed feed;
  private final Uploads uploads;
  private final ConfigurationTopic.Table<TakenItem> taken;
  private @Nullable String lastFailure;

  public FeedItems(Feed feed, Uploads uploads, ConfigurationTopic.Table<TakenItem> taken) {
    this.feed = feed;
    this.uploads = uploads;
    this.taken = taken;
  }

  boolean has(Item item) {
    return taken.get(key(item)).isPresent();
  }

  /** Why an item that has been taken could not be used; null if it could. */
  @Nullable String failureOf(Item item) {
    return taken.get(key(item)).map(TakenItem::getFailure).orElse(null);
  }

  /** Gives an item another identity, if it has been taken. */
  void move(Item from, Item to) {
    taken.get(key(from)).ifPresent(entry -> taken.put(key(to), entry));
    taken.remove(key(from));
  }

  /** Why the most recent unusable item was skipped. */
  @Nullable String lastFailure() {
    return lastFailure;
  }

  /** Returns once the item is durable or known to be unusable. Throws if it should be retried. */
  void take(Item item, @Nullable Instant recordedAt, Map<String, String> labels, Content content)
      throws IOException, InterruptedException {
    Map<String, String> all = new HashMap<>(feed.getLabels());
    if (all.size() + labels.size() <= Labels.MAX_LABELS) {
      labels.forEach((key, value) -> all.putIfAbsent(key, shortened(value)));
    }
    Instant time = recordedAt != null && Times.isInRange(recordedAt) ? recordedAt : null;
    String name = shortened(item.name);
    String failure = null;
    AT_ONCE.acquire();
    try {
      upload(feed.getId() + "/" + name, time, all, content);
    } catch (RefusedException e) {
      if (e.reason() == Reason.DELETED || e.reason() == Reason.STOPPED) {
        failure = name + " stays deleted; to bring it back, upload it or use 'earshot ingest'";
      } else if (Set.of(Reason.UNKNOWN_FORMAT, Reason.UNUSABLE, Reason.TOO_LARGE)
          .contains(e.reason())) {
        failure = name + " was skipped: " + e.getMessage();
      } else {
        throw e;
      }
      lastFailure = failure;
    } finally {
      AT_ONCE.release();
    }
    taken.put(key(item), new TakenItem(failure));
  }

  /** Forgets all items but these, so that a folder which is emptied takes no memory. */
  void keepOnly(Collection<Item> items) {
    Set<String> gone = taken.under(feed.getId() + "/").keySet();
    items.forEach(item -> gone.remove(key(item)));
    gone.forEach(taken::remove);
  }

  private void upload(
      String id, @Nullable Instant time, Map<String, String> labels, Content content)
      throws IOException, InterruptedException {
    var request =
        new UploadRequest(
                id,
                ChannelMode.parse(feed.getChannels()),
                time,
                labels,
                feed.getId(),
                RecogniserRequest.of(feed))
            .with(Redaction.named(feed.getRedact()));
    try (InputStream in = content.open()) {
      uploads.accept(request, UploadTerms.OF_FEED, in, -1);
    }
  }

  private String key(Item item) {
    return feed.getId() + "/" + hash(item);
  }

  private static String hash(Item item) {
    return UUID.nameUUIDFromBytes(item.identity.getBytes(UTF_8)).toString();
  }

  private static String shortened(String text) {
    int[] letters =
        text.replaceAll("\\p{Cc}", " ").strip().codePoints().limit(MAX_NAME_LENGTH).toArray();
    return new String(letters, 0, letters.length);
  }
}
