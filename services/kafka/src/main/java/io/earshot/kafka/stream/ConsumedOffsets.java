package io.earshot.kafka.stream;

import io.earshot.search.store.IndexStore;
import java.nio.ByteBuffer;
import java.util.Map;
import org.apache.kafka.common.Uuid;

/**
 * How far a stage has read, kept in its store. By default a broker forgets the offsets of a group
 * that has been stopped for 7 days, and the stage is then given its topics from their start.
 *
 * <p>The key is a zero byte and the topic's id, in 16 bytes. The value is the last offset, in 8.
 * All are big-endian. A topic that is made anew has another id, so none of its records is passed
 * over.
 *
 * @param ids of the topics to keep count of, by their plain names
 */
record ConsumedOffsets(IndexStore store, Map<String, Uuid> ids) {
  /** Notes the record as read. False if it had been read before. */
  boolean advance(String topic, long offset) {
    Uuid id = ids.get(topic);
    if (id == null) {
      return true;
    }
    byte[] key =
        ByteBuffer.allocate(1 + 2 * Long.BYTES)
            .put((byte) 0)
            .putLong(id.getMostSignificantBits())
            .putLong(id.getLeastSignificantBits())
            .array();
    byte[] last = store.get(key);
    if (last != null && offset <= ByteBuffer.wrap(last).getLong()) {
      return false;
    }
    store.put(key, ByteBuffer.allocate(Long.BYTES).putLong(offset).array());
    return true;
  }
}
