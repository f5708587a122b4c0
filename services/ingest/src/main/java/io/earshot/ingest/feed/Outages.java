package io.earshot.ingest.feed;

import io.earshot.pipeline.cluster.Directory;
import io.earshot.schemas.Outage;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Records when feeds were not heard. */
final class Outages {
  private final Directory.Table<Outage> table;

  /** For each feed, where the audio began that this process has written. */
  private final Map<String, Instant> firstHeard = new ConcurrentHashMap<>();

  Outages(Directory directory) {
    table = directory.table(Outage.class);
  }

  /** Begins an outage, unless one is going on. */
  synchronized void lost(String feed, Instant at, String reason) {
    if (open(feed).isEmpty()) {
      put(new Outage(feed, at, null, reason));
    }
  }

  /** Records an outage that began in an earlier run, and may be over by now. */
  synchronized void lostEarlier(String feed, Instant at, String reason) {
    Instant back = firstHeard.get(feed);
    if (back == null) {
      open(feed).ifPresent(later -> table.remove(key(later)));
    }
    if (back == null || back.isAfter(at)) {
      put(new Outage(feed, at, back, reason));
    }
  }

  /** Ends the outage, or forgets it if the new audio reaches back to its start. */
  synchronized void heard(String feed, Instant from) {
    firstHeard.putIfAbsent(feed, from);
    open(feed)
        .ifPresent(
            outage -> {
              if (from.isAfter(outage.getStart())) {
                put(Outage.newBuilder(outage).setEnd(from).build());
              } else {
                table.remove(key(outage));
              }
            });
  }

  /** A feed that is removed is no longer missed. */
  synchronized void forget(String feed) {
    open(feed).ifPresent(outage -> table.remove(key(outage)));
  }

  /** The feed has gone to another process, and may come back. */
  void release(String feed) {
    firstHeard.remove(feed);
  }

  /** A gap whose end is known from a recording that another process may be writing. */
  synchronized void lostBetween(String feed, Instant from, Instant to, String reason) {
    if (to.isAfter(from)) {
      put(new Outage(feed, from, to, reason));
    }
  }

  private Optional<Outage> open(String feed) {
    return table.under(feed + "/").values().stream()
        .filter(each -> each.getEnd() == null)
        .findFirst();
  }

  private void put(Outage outage) {
    table.put(key(outage), outage);
  }

  private static String key(Outage outage) {
    return "%s/%015d".formatted(outage.getFeed(), outage.getStart().toEpochMilli());
  }
}
