package io.earshot.server.access;

import io.earshot.alerts.delivery.Destinations;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.net.Urls;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Feed;
import io.earshot.schemas.LinkKey;
import io.earshot.schemas.RecordingHook;
import io.earshot.schemas.Watchlist;
import io.earshot.server.http.Problem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps feeds' URLs, webhooks with their secrets, and destinations from being in the clear on their
 * topic. A whole URL is sealed, since any part of it may be a token.
 */
public final class Secrets implements ConfigurationTopic.Sealing {
  private static final Logger LOG = LoggerFactory.getLogger(Secrets.class);

  private interface Change {
    String of(String value, String place);
  }

  private final @Nullable SecretsKey key;

  /** The places whose latest stored value is in the clear. */
  private final Set<String> inTheClear = ConcurrentHashMap.newKeySet();

  /** Without a key, no new secret is taken. */
  public Secrets(@Nullable SecretsKey key) {
    this.key = key;
  }

  @Override
  public SpecificRecord seal(SpecificRecord entry, @Nullable Object replaced) {
    if (key != null) {
      return (SpecificRecord)
          change(
              entry, (value, place) -> SecretsKey.isSealed(value) ? value : key.seal(value, place));
    } else if (!secretsOf(replaced).containsAll(secretsOf(entry))) {
      throw new Problem(
          400,
          "a cluster keeps passwords and webhooks only with a key to seal them; start its processes with --secrets-key FILE");
    }
    return entry;
  }

  /**
   * A value that cannot be opened stays sealed, so that it is not lost and its entry can be
   * removed.
   */
  @Override
  public Object open(Object stored) {
    return change(
        stored,
        (value, place) -> {
          if (!SecretsKey.isSealed(value)) {
            inTheClear.add(place);
            return value;
          }
          inTheClear.remove(place);
          Optional<String> opened = Optional.ofNullable(key).flatMap(own -> own.open(value, place));
          if (opened.isEmpty()) {
            LOG.error(
                "The {} was sealed with a key that this process lacks; give it that --secrets-key, or add the entry again",
                place);
          }
          return opened.orElse(value);
        });
  }

  /** Seals what was stored before there was a key. Compaction then drops the older records. */
  public void sealStored(ConfigurationTopic topic) {
    sealStored(topic.table(Feed.class));
    sealStored(topic.table(Watchlist.class));
    sealStored(topic.table(RecordingHook.class));
    sealStored(topic.table(Destination.class));
    sealStored(topic.table(LinkKey.class));
  }

  private <T extends SpecificRecord> void sealStored(ConfigurationTopic.Table<T> table) {
    table
        .under("")
        .forEach(
            (id, entry) -> {
              if (valuesOf(entry).keySet().stream().noneMatch(inTheClear::contains)) {
                return;
              }
              if (key != null) {
                table.get(id).ifPresent(latest -> table.put(id, latest));
              } else if (!secretsOf(entry).isEmpty()) {
                LOG.warn(
                    "A secret of {} is in the clear on Kafka; give --secrets-key to seal it", id);
              }
            });
  }

  private static List<String> secretsOf(@Nullable Object entry) {
    return entry == null
        ? List.of()
        : valuesOf(entry).values().stream()
            .filter(value -> isAlwaysSecret(entry) || !Urls.shown(value).equals(value))
            .toList();
  }

  private static boolean isAlwaysSecret(Object entry) {
    return entry instanceof Watchlist
        || entry instanceof RecordingHook
        || (entry instanceof Destination destination && Destinations.isPosted(destination));
  }

  private static Map<String, String> valuesOf(Object entry) {
    Map<String, String> values = new HashMap<>();
    change(
        entry,
        (value, place) -> {
          values.put(place, value);
          return value;
        });
    return values;
  }

  private static Object change(Object entry, Change change) {
    if (entry instanceof Feed feed && feed.getUrl() != null) {
      return Feed.newBuilder(feed)
          .setUrl(change.of(feed.getUrl(), "URL of the feed " + feed.getId()))
          .build();
    } else if (entry instanceof Destination to) {
      String place = "address of the destination " + to.getWatchlist() + "/" + to.getId();
      return Destination.newBuilder(to).setAddress(change.of(to.getAddress(), place)).build();
    } else if (entry instanceof LinkKey link) {
      return new LinkKey(change.of(link.getSecret(), "key of links to clips"));
    } else if (entry instanceof RecordingHook hook) {
      return RecordingHook.newBuilder(hook)
          .setUrl(change.of(hook.getUrl(), "URL of the webhook " + hook.getId()))
          .setSecret(change.of(hook.getSecret(), "secret of the webhook " + hook.getId()))
          .build();
    } else if (entry instanceof Watchlist list) {
      Watchlist.Builder changed = Watchlist.newBuilder(list);
      Optional.ofNullable(list.getWebhook())
          .ifPresent(
              url ->
                  changed.setWebhook(change.of(url, "webhook of the watchlist " + list.getId())));
      Optional.ofNullable(list.getSecret())
          .ifPresent(
              secret ->
                  changed.setSecret(change.of(secret, "secret of the watchlist " + list.getId())));
      return changed.build();
    }
    return entry;
  }
}
