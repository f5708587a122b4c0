package io.earshot.kafka.store;

import io.earshot.search.store.IndexStore;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.internals.RocksDBStore;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.jspecify.annotations.Nullable;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.FlushOptions;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Snapshot;

/**
 * The committed content of a Streams store, for other threads. Streams offers neither snapshots nor
 * compaction, so this class uses the underlying RocksDB directly. Writes reach that database only
 * when their transaction commits, and readers take no lock that the writer needs.
 */
public final class CommittedStore implements ReadableStore, AutoCloseable {
  private final RocksDB db;
  private final ReadWriteLock lifetime = new ReentrantReadWriteLock();
  private final CompactRangeOptions compaction =
      new CompactRangeOptions()
          .setBottommostLevelCompaction(CompactRangeOptions.BottommostLevelCompaction.kForce);
  private final String opening = UUID.randomUUID().toString();
  private boolean closed;

  /** Opens a view of the store, which must be closed before the store is. */
  public CommittedStore(StateStore store) {
    try {
      Field field = RocksDBStore.class.getDeclaredField("db");
      field.setAccessible(true);
      db = (RocksDB) field.get(((WrappedStateStore<?, ?, ?>) store).findInner(RocksDBStore.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this version of Kafka Streams keeps its RocksDB elsewhere", e);
    }
  }

  /** Tells this opening of the store from every other, in any process. */
  public String opening() {
    return opening;
  }

  /** Runs the reader on one snapshot; empty if the store has been closed. */
  @Override
  public <T> Optional<T> read(Function<IndexStore, T> reader) {
    lifetime.readLock().lock();
    try {
      if (closed) {
        return Optional.empty();
      }
      Snapshot snapshot = db.getSnapshot();
      try (var options = new ReadOptions().setSnapshot(snapshot)) {
        return Optional.of(reader.apply(new View(options)));
      } finally {
        db.releaseSnapshot(snapshot);
      }
    } finally {
      lifetime.readLock().unlock();
    }
  }

  /**
   * Flushes the memtables. After a crash, anything unflushed is restored from the changelog, which
   * keeps tombstones for only a day.
   */
  public void flush() {
    maintain(
        () -> {
          try (var options = new FlushOptions()) {
            db.flush(options);
          }
        });
  }

  /** Flushes, and rewrites the store's files so that nothing deleted is left in them. */
  public void compact() {
    maintain(() -> db.compactRange(db.getDefaultColumnFamily(), null, null, compaction));
  }

  /** Waits for the readers that are under way. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    compaction.setCanceled(true);
    lifetime.writeLock().lock();
    closed = true;
    compaction.close();
    lifetime.writeLock().unlock();
  }

  private void maintain(Maintenance work) {
    lifetime.readLock().lock();
    try {
      if (!closed) {
        work.run();
      }
    } catch (RocksDBException e) {
      if (!compaction.canceled()) {
        throw new KafkaException(e);
      }
    } finally {
      lifetime.readLock().unlock();
    }
  }

  private interface Maintenance {
    void run() throws RocksDBException;
  }

  private final class View implements IndexStore {
    private final ReadOptions options;

    View(ReadOptions options) {
      this.options = options;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
      try {
        return db.get(options, key);
      } catch (RocksDBException e) {
        throw new KafkaException(e);
      }
    }

    @Override
    public List<Entry> scan(byte[] from, byte[] to, int limit) {
      List<Entry> entries = new ArrayList<>();
      try (RocksIterator cursor = db.newIterator(options)) {
        for (cursor.seek(from); cursor.isValid() && entries.size() < limit; cursor.next()) {
          byte[] key = cursor.key();
          if (Arrays.compareUnsigned(key, to) > 0) {
            break;
          }
          entries.add(new Entry(key, cursor.value()));
        }
        cursor.status();
      } catch (RocksDBException e) {
        throw new KafkaException(e);
      }
      return entries;
    }

    @Override
    public void put(byte[] key, byte[] value) {
      throw new UnsupportedOperationException("a snapshot cannot be written");
    }

    @Override
    public void delete(byte[] key) {
      throw new UnsupportedOperationException("a snapshot cannot be written");
    }
  }
}
