package io.earshot.kafka;

import io.earshot.schemas.DirectoryEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Feeds, watchlists and marks, with their status, in tables on one compacted topic. Every process
 * holds a copy in memory. Thread-safe.
 */
public final class ConfigurationTopic implements AutoCloseable {
  /** Changes entries on their way to the topic and back. */
  public interface Sealing {
    /** Leaves entries as they are. */
    Sealing NONE = new Sealing() {};

    /** The entry as it is to be stored, given the one that it replaces. */
    default SpecificRecord seal(SpecificRecord entry, @Nullable Object replaced) {
      return entry;
    }

    /** A stored entry as it was given. */
    default Object open(Object stored) {
      return stored;
    }
  }

  private final Sealing sealing;
  private final Records records;
  private final Producer<String, byte[]> producer;
  private final TopicFollower follower;
  private final Map<String, ConcurrentNavigableMap<String, Object>> tables =
      new ConcurrentHashMap<>();
  private final Map<String, Long> changes = new ConcurrentHashMap<>();

  /** A view that shows sealed entries as they are stored. */
  public ConfigurationTopic(Cluster cluster, Records records, Producer<String, byte[]> producer) {
    this(cluster, records, producer, Sealing.NONE);
  }

  /** Returns once it has read the topic to its end. The caller still owns the producer. */
  public ConfigurationTopic(
      Cluster cluster, Records records, Producer<String, byte[]> producer, Sealing sealing) {
    this.sealing = sealing;
    this.records = records;
    this.producer = producer;
    follower = new TopicFollower(cluster, Topics.DIRECTORY, this::apply, this::apply);
    follower.catchUp();
    follower.follow(Daemons.named("earshot-directory"));
  }

  /** The entries of one type. */
  public <T extends SpecificRecord> Table<T> table(Class<T> type) {
    return new Table<>(type);
  }

  @Override
  public void close() {
    follower.close();
  }

  private void apply(ConsumerRecord<String, byte[]> record) {
    String[] key = String.valueOf(record.key()).split("/", 2);
    if (key.length == 2 && record.value() == null) {
      entries(key[0]).remove(key[1]);
    } else if (key.length == 2) {
      Object body = records.read(record, DirectoryEntry.class).getBody();
      if (body.getClass().getSimpleName().equals(key[0])) {
        entries(key[0]).put(key[1], sealing.open(body));
      }
    }
    changes.merge(key[0], 1L, Long::sum);
  }

  private ConcurrentNavigableMap<String, Object> entries(String type) {
    return tables.computeIfAbsent(type, unseen -> new ConcurrentSkipListMap<>());
  }

  private ProducerRecord<String, byte[]> record(String key, @Nullable SpecificRecord body) {
    byte[] value = body == null ? null : records.write(Topics.DIRECTORY, new DirectoryEntry(body));
    return new ProducerRecord<>(Topics.DIRECTORY, 0, key, value);
  }

  /** Entries by their keys. A change returns once it is durable and this process sees it. */
  public final class Table<T extends SpecificRecord> {
    private final Class<T> type;
    private final ConcurrentNavigableMap<String, Object> entries;

    private Table(Class<T> type) {
      this.type = type;
      entries = entries(type.getSimpleName());
    }

    /** The entry, which must not be changed. */
    public Optional<T> get(String key) {
      return Optional.ofNullable(entries.get(key)).map(type::cast);
    }

    /** The entries whose keys start with the prefix, in key order. */
    public NavigableMap<String, T> under(String prefix) {
      NavigableMap<String, T> found = new TreeMap<>();
      entries
          .subMap(prefix, prefix + Character.MAX_VALUE)
          .forEach((key, entry) -> found.put(key, type.cast(entry)));
      return found;
    }

    /** All entries, in the order of their keys. */
    public List<T> all() {
      return entries.values().stream().map(type::cast).toList();
    }

    /** A number that grows with each change. */
    public long version() {
      return changes.getOrDefault(type.getSimpleName(), 0L);
    }

    /** Adds or replaces an entry. */
    public void put(String key, T entry) {
      putAll(Map.of(key, entry));
    }

    /** Adds or replaces entries, with one wait for all. */
    public void putAll(Map<String, T> changed) {
      List<ProducerRecord<String, byte[]>> all = new ArrayList<>();
      changed.forEach(
          (key, entry) ->
              all.add(
                  record(type.getSimpleName() + "/" + key, sealing.seal(entry, entries.get(key)))));
      follower.write(producer, all);
    }

    /** Removes an entry, if it is there. */
    public void remove(String key) {
      removeAll(List.of(key));
    }

    /** Removes those of the entries that are there, with one wait for all. */
    public void removeAll(Collection<String> keys) {
      follower.write(
          producer,
          keys.stream()
              .filter(entries::containsKey)
              .map(key -> record(type.getSimpleName() + "/" + key, null))
              .toList());
    }
  }
}
