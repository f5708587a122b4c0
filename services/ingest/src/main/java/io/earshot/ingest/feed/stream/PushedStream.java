package io.earshot.ingest.feed.stream;

import io.earshot.audio.AudioReader;
import io.earshot.ingest.feed.clock.SourceWait;
import io.earshot.schemas.Feed;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.speech.Word;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A stream that a client pushes: 16-bit mono samples in, recognised words out. */
public final class PushedStream {
  /** How long {@link #finish} waits when no transcript comes. */
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  private static final int BLOCKS_PER_SECOND = 10;

  /** Is notified when a stream ends, with the reason if it failed. */
  public interface Owner {
    void closed(PushedStream stream, String feed, @Nullable String fault);
  }

  private final String feed;
  private final StreamSession streamSession;
  private final int rate;
  private final BooleanSupplier isWanted;
  private final Owner owner;
  private final Deque<Words> recordings = new ArrayDeque<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private @Nullable StreamRecording last;
  private final Utterances utterances = new Utterances();
  private long samplesBefore;
  private long samplesWritten;
  private long events;
  private byte[] halfSample = {};

  public PushedStream(
      LiveContext lane,
      Feed feed,
      FeedHealth health,
      int rate,
      BooleanSupplier isWanted,
      Owner owner) {
    this.rate = rate;
    this.isWanted = isWanted;
    this.owner = owner;
    this.feed = feed.getId();
    streamSession = new StreamSession(lane, feed, health, rate, this::follow);
  }

  /** Sets the time of the first sample. Otherwise that is estimated from arrival times. */
  public void beganAt(Instant time) throws InterruptedException {
    streamSession.writer().setTime(time, 0);
  }

  /** Takes any number of bytes. */
  public void write(byte[] bytes) throws InterruptedException {
    if (!isWanted.getAsBoolean() || closed.get()) {
      throw new IllegalArgumentException("the feed has been paused or removed");
    }
    ByteBuffer all =
        ByteBuffer.allocate(halfSample.length + bytes.length).put(halfSample).put(bytes).flip();
    ShortBuffer samples = all.order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    halfSample = Arrays.copyOfRange(all.array(), all.limit() & ~1, all.limit());
    SourceWait client = streamSession.writer().sourceWait();
    client.end();
    while (samples.hasRemaining()) {
      short[] block = new short[Math.min(rate / BLOCKS_PER_SECOND, samples.remaining())];
      samples.get(block);
      streamSession.writer().write(new short[][] {block});
      samplesWritten += block.length;
    }
    client.begin();
  }

  /** The words since the last final result, timed in samples at 16 kHz from the stream's start. */
  public synchronized Utterances.Result result() {
    collect();
    return utterances.next(samplesWritten * AudioReader.SAMPLE_RATE / rate);
  }

  /**
   * Ends the recording, and waits for its last words for as long as transcripts keep coming. More
   * audio starts a new recording.
   *
   * @return the words since the last final result; not final if some have not come
   */
  public Utterances.Result finish() throws InterruptedException {
    SourceWait client = streamSession.writer().sourceWait();
    client.end();
    streamSession.writer().end(null);
    synchronized (this) {
      long seen = -1;
      long deadline = 0;
      while (isIncomplete() && (seen != events || deadline - System.nanoTime() > 0)) {
        deadline = seen == events ? deadline : System.nanoTime() + TIMEOUT.toNanos();
        seen = events;
        // A recording that is refused sends no event.
        wait(1000);
      }
      collect();
      client.begin();
      return new Utterances.Result(utterances.rest(), !isIncomplete());
    }
  }

  private boolean isIncomplete() {
    return recordings.stream().anyMatch(each -> !each.isComplete && !each.recording.isRefused);
  }

  private void collect() {
    while (!recordings.isEmpty()) {
      recordings.element().moveTo(utterances);
      if (!recordings.element().isComplete) {
        break;
      }
      recordings.remove();
    }
  }

  /**
   * Closes the stream, keeping all audio sent so far.
   *
   * @param fault why it broke off; null if the client ended it
   */
  public void close(@Nullable String fault) throws InterruptedException {
    if (closed.compareAndSet(false, true)) {
      try {
        streamSession.close(fault);
      } finally {
        owner.closed(this, feed, fault);
      }
    }
  }

  private synchronized LiveTranscripts.Listener follow(StreamRecording recording) {
    samplesBefore +=
        last == null ? 0 : last.length().multipliedBy(AudioReader.SAMPLE_RATE).toSeconds();
    last = recording;
    recordings.removeIf(each -> each.recording.isRefused);
    var words = new Words(recording, samplesBefore);
    recordings.add(words);
    return event -> {
      synchronized (this) {
        words.add(event);
        events++;
        notifyAll();
      }
    };
  }

  /** One recording's transcripts, put in order. */
  private static final class Words {
    private final StreamRecording recording;
    private final long shift;
    private final SegmentCount count = new SegmentCount(1);
    private final Map<Integer, Transcript> waiting = new HashMap<>();
    private int next;
    private boolean isComplete;

    Words(StreamRecording recording, long shift) {
      this.recording = recording;
      this.shift = shift;
    }

    void add(TranscriptRecord event) {
      if (event.getBody() instanceof Transcript transcript
          && transcript.getSpan().getNumber() >= next) {
        waiting.put(transcript.getSpan().getNumber(), transcript);
      }
      isComplete = count.isCompletedBy(event);
    }

    void moveTo(Utterances utterances) {
      for (Transcript transcript; (transcript = waiting.remove(next)) != null; next++) {
        List<Word> words = new ArrayList<>();
        for (TimedWord word : transcript.getWords()) {
          words.add(
              new Word(
                  word.getText(),
                  word.getPhones(),
                  shift + word.getStart(),
                  shift + word.getEnd(),
                  word.getConfidence()));
        }
        utterances.add(words, shift + transcript.getSpan().getOwnedEnd());
      }
    }
  }
}
