package io.earshot.loadtests.support;

import io.earshot.search.store.IndexStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;

/** A partition's store in a RocksDB of its own, with a cache as large as a server's. */
public final class RocksFolder implements IndexStore, AutoCloseable {
  static {
    RocksDB.loadLibrary();
  }

  private final Options options =
      new Options()
          .setCreateIfMissing(true)
          .setCompressionType(CompressionType.NO_COMPRESSION)
          .setTableFormatConfig(
              new BlockBasedTableConfig()
                  .setBlockCache(new LRUCache(96L << 20))
                  .setFilterPolicy(new BloomFilter()));
  private final WriteOptions unlogged = new WriteOptions().setDisableWAL(true);
  private final RocksDB db;

  public RocksFolder(Path folder) throws RocksDBException {
    db = RocksDB.open(options, folder.toString());
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    try {
      return db.get(key);
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public List<Entry> scan(byte[] from, byte[] to, int limit) {
    List<Entry> entries = new ArrayList<>();
    try (RocksIterator cursor = db.newIterator()) {
      for (cursor.seek(from); cursor.isValid() && entries.size() < limit; cursor.next()) {
        byte[] key = cursor.key();
        if (Arrays.compareUnsigned(key, to) > 0) {
          break;
        }
        entries.add(new Entry(key, cursor.value()));
      }
    }
    return entries;
  }

  @Override
  public void put(byte[] key, byte[] value) {
    try {
      db.put(unlogged, key, value);
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void delete(byte[] key) {
    throw new UnsupportedOperationException("it is written once, from a finished store");
  }

  /** Flushes what was written. */
  @Override
  public void close() {
    db.close();
    unlogged.close();
    options.close();
  }
}
