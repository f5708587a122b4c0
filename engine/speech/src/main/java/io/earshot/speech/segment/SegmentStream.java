package io.earshot.speech.segment;

import io.earshot.audio.Resampler;
import io.earshot.audio.activity.SpeechDetector;
import io.earshot.speech.Frames;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Segment;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One channel of one recording: samples go in, segments come out. The result depends on the audio
 * and on the calls to {@link #skip} and {@link #flush}, not on how the audio is chunked or saved.
 *
 * <p>Saved state, version 2, big-endian:
 *
 * <pre>
 * byte version, byte pace (0 file, 1 live), int source rate
 * long source samples so far, long next frame, int n, n shorts not yet framed
 * the states of the resampler, the speech detector and the front end's channel
 * long first frame held, long first frame owned, int frames held,
 *   their raw values and their powers as floats, a byte each that is 1 for speech
 * </pre>
 *
 * <p>Raw values that are samples are shorts. In version 1, which is still read, they were floats.
 */
public final class SegmentStream {
  private static final int VERSION = 2;

  private final int sourceRate;
  private final Pace pace;
  private final int window;
  private final FrontEnd.Channel channel;
  private final SpeechDetector detector = new SpeechDetector();
  private final SegmentCutter cutter;
  private Resampler resampler;
  private long sourceSamples;
  private long nextFrame;

  /** The samples from the start of the next frame. */
  private short[] pending = {};

  private SegmentStream(FrontEnd frontEnd, int sourceRate, Pace pace) {
    this.sourceRate = sourceRate;
    this.pace = pace;
    window = frontEnd.window();
    channel = frontEnd.newChannel();
    cutter = new SegmentCutter(frontEnd, channel, pace);
    resampler = new Resampler(sourceRate);
  }

  /** Begins at sample 0 of audio that has {@code sourceRate} samples a second. */
  public static SegmentStream start(FrontEnd frontEnd, int sourceRate, Pace pace) {
    return new SegmentStream(frontEnd, sourceRate, pace);
  }

  /** Restores the state that {@link #save} returned. The front end must be the same. */
  public static SegmentStream resume(FrontEnd frontEnd, byte[] state) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(state))) {
      int version = in.readUnsignedByte();
      if (version > VERSION) {
        throw new IllegalArgumentException(
            "a channel's state has version " + version + ", which needs a newer Earshot");
      }
      Pace pace = in.readBoolean() ? Pace.LIVE : Pace.FILE;
      SegmentStream stream = new SegmentStream(frontEnd, in.readInt(), pace);
      stream.restore(in, version);
      return stream;
    } catch (IOException e) {
      throw new IllegalArgumentException("a channel's saved state is cut off", e);
    }
  }

  /** Takes the next samples and returns the segments that they complete. */
  public List<Segment> accept(short[] samples) {
    sourceSamples += samples.length;
    List<Segment> done = new ArrayList<>();
    frame(resampler.accept(samples), done);
    return done;
  }

  /** Ends the open segment and steps over samples that were lost. */
  public List<Segment> skip(long lostSamples) {
    List<Segment> done = new ArrayList<>();
    frame(resampler.flush(), done);
    sourceSamples += lostSamples;
    long position = sourceSamples * Segment.SAMPLE_RATE / sourceRate;
    nextFrame = position / Frames.SHIFT;
    pending = new short[(int) (position % Frames.SHIFT)];
    resampler = new Resampler(sourceRate);
    cutter.flush(nextFrame, done);
    return done;
  }

  /** Ends the open segment, at the end of the audio or when it stalls. More may follow. */
  public List<Segment> flush() {
    List<Segment> done = new ArrayList<>();
    cutter.flush(nextFrame, done);
    return done;
  }

  /** The first sample, at 16 kHz, that a later segment may own. */
  public long settledUntil() {
    return cutter.settledFrame() * Frames.SHIFT;
  }

  /** The tag of the language that it has been in of late; null if its front end does not tell. */
  public @Nullable String likelyLanguage() {
    return channel.likelyLanguage();
  }

  /** Continues from the same sample with a different front end. Flush first. */
  public SegmentStream restartWith(FrontEnd frontEnd) {
    SegmentStream next = start(frontEnd, sourceRate, pace);
    next.sourceSamples = sourceSamples;
    next.resampler = resampler;
    next.nextFrame = nextFrame;
    next.pending = pending;
    next.cutter.flush(nextFrame, new ArrayList<>());
    return next;
  }

  /**
   * All the running state: about 230 kB, or 850 kB of samples, at most; far less in a pause or at a
   * live pace.
   */
  public byte[] save() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(VERSION);
      out.writeBoolean(pace == Pace.LIVE);
      out.writeInt(sourceRate);
      out.writeLong(sourceSamples);
      out.writeLong(nextFrame);
      out.writeInt(pending.length);
      for (short sample : pending) {
        out.writeShort(sample);
      }
      resampler.save(out);
      detector.save(out);
      channel.save(out);
      cutter.save(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void restore(DataInputStream in, int version) throws IOException {
    sourceSamples = in.readLong();
    nextFrame = in.readLong();
    pending = new short[in.readInt()];
    for (int i = 0; i < pending.length; i++) {
      pending[i] = in.readShort();
    }
    resampler = Resampler.restore(in);
    detector.restore(in);
    channel.restore(in);
    cutter.restore(in, version > 1);
  }

  private void frame(short[] fresh, List<Segment> done) {
    short[] samples = Arrays.copyOf(pending, pending.length + fresh.length);
    System.arraycopy(fresh, 0, samples, pending.length, fresh.length);
    int start = 0;
    for (; start + window <= samples.length; start += Frames.SHIFT, nextFrame++) {
      int middle = start + (window - Frames.SHIFT) / 2;
      boolean speech = detector.isSpeech(samples, middle, Frames.SHIFT);
      cutter.add(samples, start, speech, detector.power(), done);
    }
    pending = Arrays.copyOfRange(samples, start, samples.length);
  }
}
