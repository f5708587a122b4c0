package io.earshot.catalog;

import io.earshot.kafka.Lane;
import io.earshot.kafka.Records;
import io.earshot.kafka.store.StoreKey;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.Gap;
import io.earshot.schemas.RebuildState;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.store.IndexStore;
import io.earshot.speech.Segment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One partition's store, in format 1. The postings share it with the recordings' status, so that
 * one commit shows both. Keys are {@link StoreKey}s, and records are in the wire format.
 *
 * <pre>
 * i or k, then the search engine's own key     its value; searches read i unless swapped, and a
 *                                              rebuild fills the other
 * x                                            RebuildState, once a rebuild has been asked for
 * r recording                                  RecordingState
 * f recording generation channel kind sample   the lane (0 bulk, 1 live), then a TranscriptRecord
 *                                              without phones and alternatives; kind is 0 opened,
 *                                              1 transcript, 2 gap, 3 closed
 * p recording generation                       empty: this generation's records are to be purged
 * t                                            searchable and waiting samples, eight bytes each
 * a, d, W                                      the {@code AlertLedger}
 * v                                            the {@code HeldAlerts}
 * w, y                                         the {@link DayIndex}
 * F                                            the {@link FactIndex}
 * s, u                                         the {@code ReplacementBuffer}
 * h                                            the {@link TranscriptOrigins}
 * H, S                                         the {@code ScreeningStore}
 * </pre>
 */
public final class Catalog {
  /** How far a hit may start before the segment that it is found in, in samples. */
  public static final long MAX_HIT_SAMPLES = 60L * Segment.SAMPLE_RATE;

  /** The longest stretch that is decoded again and replaced at once, in samples. */
  public static final long MAX_REVISED_SAMPLES = 180L * Segment.SAMPLE_RATE;

  private static final String STATE_SUBJECT = "earshot-recording-state";
  private static final String REBUILD_SUBJECT = "earshot-rebuild-state";
  private static final byte POSTINGS = 'i';
  private static final byte OTHER_POSTINGS = 'k';
  private static final char RECORDING = 'r';
  private static final char EVENT = 'f';
  private static final char PURGE = 'p';
  private static final byte[] TOTALS = StoreKey.of('t');
  private static final byte[] REBUILD = StoreKey.of('x');

  private final IndexStore store;
  private final Records records;
  private final Listener listener;

  /** Hears of each state that is saved. */
  public interface Listener {
    void saved(@Nullable RecordingStatus before, RecordingStatus after);
  }

  public Catalog(IndexStore store, Records records) {
    this(store, records, (before, after) -> {});
  }

  public Catalog(IndexStore store, Records records, Listener listener) {
    this.listener = listener;
    this.store = store;
    this.records = records;
  }

  /** The part of the store that belongs to the search engine. */
  public IndexStore postings() {
    return new PrefixedStore(store, rebuildState().getSwapped() ? OTHER_POSTINGS : POSTINGS);
  }

  public DayIndex days() {
    return new DayIndex(store);
  }

  /** The whole store, in which alerts have keys of their own. */
  public IndexStore store() {
    return store;
  }

  /** The transcripts of a channel that may hold words of a stretch, in order. */
  public Stream<TranscriptRecord> transcripts(
      String id, long generation, int channel, Stretch stretch) {
    long from = Math.max(0, stretch.start() - MAX_HIT_SAMPLES);
    long to = stretch.end() + MAX_HIT_SAMPLES;
    return StoreKey.between(
            store,
            StoreKey.of(EVENT, id, generation, channel, 1, from),
            StoreKey.of(EVENT, id, generation, channel, 1, to))
        .map(entry -> event(entry.value()));
  }

  /** Every transcript of a channel that the erasure of a stretch touches, in order. */
  public List<TranscriptRecord> transcriptsToErase(
      String id, long generation, int channel, Stretch stretch) {
    // A segment without audio lasts as long as its cues do, so it may start at any time before.
    boolean isImported =
        transcripts(id, generation, channel, Stretch.ALL)
            .limit(1)
            .anyMatch(event -> isImported((Transcript) event.getBody()));
    var erasure = new Erasures(List.of(new Erasures.Part(stretch, channel, ErasureCause.deletion)));
    return transcripts(
            id, generation, channel, isImported ? new Stretch(0, stretch.end()) : stretch)
        .filter(event -> erasure.touch(((Transcript) event.getBody()).getSpan()))
        .toList();
  }

  /** The second set of postings, which a rebuild fills and which is otherwise empty. */
  public IndexStore sparePostings() {
    return new PrefixedStore(store, sparePrefix());
  }

  /** Deletes some keys from the cursor on. A cursor is empty at the start and at the end. */
  public byte[] clearSparePostings(byte[] cursor, int limit) {
    return visit(sparePrefix(), cursor, limit, entry -> store.delete(entry.key()));
  }

  /** Visits a page of all recordings' records, with a cursor as in {@link #clearSparePostings}. */
  public byte[] visitEvents(byte[] cursor, int limit, Consumer<TranscriptRecord> visitor) {
    return visit((byte) EVENT, cursor, limit, entry -> visitor.accept(event(entry.value())));
  }

  public RebuildState rebuildState() {
    byte[] value = store.get(REBUILD);
    return value == null
        ? RebuildState.newBuilder().build()
        : records.read(REBUILD_SUBJECT, value, RebuildState.class);
  }

  public void save(RebuildState state) {
    store.put(REBUILD, records.write(REBUILD_SUBJECT, state));
  }

  /** Whether this record is the one stored under its key, not an older or newer revision. */
  public boolean holds(TranscriptRecord event) {
    return withoutPhones(event).getBody().equals(earlierBody(event));
  }

  public @Nullable RecordingState recording(String id) {
    byte[] value = storedState(id);
    return value == null ? null : decodeState(value);
  }

  byte @Nullable [] storedState(String id) {
    return store.get(StoreKey.of(RECORDING, id));
  }

  RecordingState decodeState(byte[] stored) {
    return records.read(STATE_SUBJECT, stored, RecordingState.class);
  }

  Records records() {
    return records;
  }

  /** Forgets an id that never had a recording. */
  public void forget(String id) {
    store.delete(StoreKey.of(RECORDING, id));
  }

  /** The recordings whose ids start with the prefix and sort after {@code after}, in that order. */
  public Stream<RecordingStatus> recordings(String prefix, String after) {
    return storedStates(prefix, after)
        .map(
            entry ->
                IndexingProgress.status(
                    StoreKey.recording(entry.key()), decodeState(entry.value())));
  }

  Stream<IndexStore.Entry> storedStates(String prefix, String after) {
    byte[] whole = StoreKey.of(RECORDING, prefix);
    byte[] first = Arrays.copyOf(whole, whole.length - 1);
    byte[] last = StoreKey.last(first);
    byte[] resumed = StoreKey.last(StoreKey.of(RECORDING, after));
    return StoreKey.between(
        store, Arrays.compareUnsigned(resumed, first) > 0 ? resumed : first, last);
  }

  public void save(String id, RecordingState recording) {
    RecordingState before = recording(id);
    AudioTotals totals = totals().minus(share(before)).plus(share(recording));
    days().update(id, before, recording);
    RecordingStatus old = before == null ? null : IndexingProgress.status(id, before);
    RecordingStatus now = IndexingProgress.status(id, recording);
    new FactIndex(this).update(old, now);
    listener.saved(old, now);
    store.put(StoreKey.of(RECORDING, id), records.write(STATE_SUBJECT, recording));
    store.put(
        TOTALS,
        ByteBuffer.allocate(2 * Long.BYTES)
            .putLong(totals.searchable())
            .putLong(totals.waiting())
            .array());
  }

  public AudioTotals totals() {
    byte[] value = store.get(TOTALS);
    if (value == null) {
      return AudioTotals.NONE;
    }
    ByteBuffer numbers = ByteBuffer.wrap(value);
    return new AudioTotals(numbers.getLong(), numbers.getLong());
  }

  /** The body of the stored record with the same key, or null. */
  public @Nullable Object earlierBody(TranscriptRecord event) {
    byte[] value = store.get(key(event));
    return value == null ? null : event(value).getBody();
  }

  /** The lane that a stored record came from. */
  public Lane laneOf(TranscriptRecord event) {
    return lane(Objects.requireNonNull(store.get(key(event))));
  }

  public void save(Lane lane, TranscriptRecord event) {
    byte[] record = records.write(lane.transcripts(), withoutPhones(event));
    store.put(
        key(event),
        ByteBuffer.allocate(1 + record.length)
            .put((byte) (lane == Lane.LIVE ? 1 : 0))
            .put(record)
            .array());
  }

  /** Removes the stored record with the same key. */
  public void remove(TranscriptRecord event) {
    store.delete(key(event));
  }

  /** Whether the transcript came from elsewhere, so that its span says nothing of the audio. */
  public static boolean isImported(Transcript transcript) {
    return transcript.getModel().startsWith(ProfileKey.IMPORTED);
  }

  /** The samples that a transcript's segment owns. */
  public static Stretch owned(Transcript transcript) {
    return new Stretch(transcript.getSpan().getOwnedStart(), transcript.getSpan().getOwnedEnd());
  }

  /** A recording's transcript records, by channel, then kind, then time. */
  Stream<TranscriptRecord> events(String id, long generation) {
    byte[] start = StoreKey.of(EVENT, id, generation);
    return StoreKey.between(store, start, StoreKey.last(start)).map(entry -> event(entry.value()));
  }

  public void schedulePurge(String id, long generation) {
    store.put(StoreKey.of(PURGE, id, generation), new byte[0]);
  }

  /**
   * Removes up to {@code limit} records of deleted recordings, and reports each. False if none were
   * due.
   */
  public boolean purge(int limit, BiConsumer<Lane, TranscriptRecord> removed) {
    List<IndexStore.Entry> due = StoreKey.first(store, StoreKey.of(PURGE), 1);
    if (due.isEmpty()) {
      return false;
    }
    byte[] mark = due.get(0).key();
    List<IndexStore.Entry> events =
        StoreKey.first(
            store, StoreKey.of(EVENT, StoreKey.recording(mark), StoreKey.number(mark, 0)), limit);
    for (IndexStore.Entry entry : events) {
      store.delete(entry.key());
      removed.accept(lane(entry.value()), event(entry.value()));
    }
    if (events.size() < limit) {
      store.delete(mark);
    }
    return true;
  }

  private byte sparePrefix() {
    return rebuildState().getSwapped() ? POSTINGS : OTHER_POSTINGS;
  }

  /** The next letter alone is never a key, so it is a safe upper bound for the scan. */
  private byte[] visit(byte kind, byte[] cursor, int limit, Consumer<IndexStore.Entry> visitor) {
    byte[] from = cursor.length == 0 ? new byte[] {kind} : cursor;
    List<IndexStore.Entry> entries = store.scan(from, new byte[] {(byte) (kind + 1)}, limit + 1);
    entries.stream().limit(limit).forEach(visitor);
    return entries.size() > limit ? entries.get(limit).key() : new byte[0];
  }

  static AudioTotals share(@Nullable RecordingState recording) {
    return recording == null
        ? AudioTotals.NONE
        : new AudioTotals(IndexingProgress.done(recording), IndexingProgress.waiting(recording));
  }

  private static Lane lane(byte[] value) {
    return value[0] == 1 ? Lane.LIVE : Lane.BULK;
  }

  private TranscriptRecord event(byte[] value) {
    return records.read(
        lane(value).transcripts(),
        Arrays.copyOfRange(value, 1, value.length),
        TranscriptRecord.class);
  }

  private static TranscriptRecord withoutPhones(TranscriptRecord event) {
    if (!(event.getBody() instanceof Transcript full)) {
      return event;
    }
    List<TimedWord> words =
        full.getWords().stream()
            .map(
                word ->
                    new TimedWord(
                        word.getText(), "", word.getStart(), word.getEnd(), word.getConfidence()))
            .toList();
    var brief =
        new Transcript(
            full.getSpan(),
            full.getRevision(),
            full.getModel(),
            full.getPreset(),
            words,
            List.of(),
            full.getFailure(),
            full.getLanguage(),
            full.getTokens(),
            full.getReplaces());
    return new TranscriptRecord(
        event.getRecording(), event.getGeneration(), event.getChannel(), brief);
  }

  private static byte[] key(TranscriptRecord event) {
    int kind = event.getBody() instanceof ChannelOpened ? 0 : 3;
    long sample = 0;
    if (event.getBody() instanceof Transcript transcript) {
      kind = 1;
      sample = transcript.getSpan().getOwnedStart();
    } else if (event.getBody() instanceof Gap gap) {
      kind = 2;
      sample = gap.getStart();
    }
    return StoreKey.of(
        EVENT, event.getRecording(), event.getGeneration(), event.getChannel(), kind, sample);
  }
}
