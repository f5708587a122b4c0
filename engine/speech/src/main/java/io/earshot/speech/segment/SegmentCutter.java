package io.earshot.speech.segment;

import io.earshot.speech.Frames;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Segment;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** Gathers raw frames, drops long pauses and decides where segments end. */
final class SegmentCutter {
  /** Frames of a pause kept on each side of speech, for weak consonants that look like none. */
  private static final int MARGIN = 30;

  /** The shortest pause, in frames, that is surely between words and not inside one. */
  private static final int SAFE_PAUSE = 16;

  /** Frames that each segment sees past a cut inside speech. */
  private static final int OVERLAP = 45;

  /** A segment with fewer frames of speech is only a click. */
  private static final int MIN_SPEECH = 8;

  private final FrontEnd.Channel channel;
  private final Pace pace;
  private final int dimension;

  /** How many of a raw frame's last values are samples. */
  private final int samples;

  private final float[] raw;
  private final float[] power;
  private final boolean[] speech;
  private long firstFrame;
  private long ownedFrame;
  private int count;

  SegmentCutter(FrontEnd frontEnd, FrontEnd.Channel channel, Pace pace) {
    int longest = pace.maxFrames;
    this.channel = channel;
    dimension = frontEnd.rawDimension();
    samples = frontEnd.keepsSamples() ? Frames.SHIFT : 0;
    this.pace = pace;
    raw = new float[longest * dimension];
    power = new float[longest];
    speech = new boolean[longest];
  }

  /** Takes the frame whose window begins at {@code start}; a segment that it ends goes to done. */
  void add(short[] audio, int start, boolean isSpeech, float loudness, List<Segment> done) {
    channel.analyse(audio, start, raw, count * dimension);
    speech[count] = isSpeech;
    power[count++] = loudness;
    int pause = trailingPause();
    if (pause == count && count > MARGIN) {
      drop(count - MARGIN);
    } else if (pause >= pace.closingPause) {
      cutAt(count - pause + Math.min(MARGIN, pause / 2), 0, done);
    } else if (count == speech.length) {
      cutAtBestPlace(done);
    }
  }

  /** Ends the segment here; the next frame added will be number {@code nextFrame}. */
  void flush(long nextFrame, List<Segment> done) {
    cutAt(count, 0, done);
    firstFrame = nextFrame;
  }

  /** The first frame that a later segment may own. */
  long settledFrame() {
    return Math.max(ownedFrame, firstFrame);
  }

  private int trailingPause() {
    int pause = 0;
    while (pause < count && !speech[count - 1 - pause]) {
      pause++;
    }
    return pause;
  }

  private void cutAtBestPlace(List<Segment> done) {
    int longest = 0;
    int middle = 0;
    for (int frame = count / 3, pause = 0; frame < count; frame++) {
      pause = speech[frame] ? 0 : pause + 1;
      if (pause >= longest) {
        longest = pause;
        middle = frame - pause / 2;
      }
    }
    if (longest >= SAFE_PAUSE) {
      cutAt(middle, 0, done);
      return;
    }
    int quietest = count - OVERLAP;
    for (int frame = count * 2 / 3; frame < count - OVERLAP; frame++) {
      quietest = power[frame] < power[quietest] ? frame : quietest;
    }
    cutAt(quietest, OVERLAP, done);
  }

  private void cutAt(int cut, int overlap, List<Segment> done) {
    long ownedStart = Math.max(ownedFrame, firstFrame);
    int spoken = 0;
    for (int frame = 0; frame < cut; frame++) {
      spoken += speech[frame] ? 1 : 0;
    }
    ownedFrame = Math.max(ownedStart, firstFrame + cut);
    if (spoken >= MIN_SPEECH && ownedFrame > ownedStart) {
      long start = firstFrame * Frames.SHIFT;
      long ownedEnd = ownedFrame * Frames.SHIFT;
      channel
          .normalise(raw, speech, cut + overlap)
          .map(
              frames ->
                  new Segment(
                      start, ownedStart * Frames.SHIFT, ownedEnd, frames, channel.likelyLanguage()))
          .ifPresent(done::add);
    }
    drop(cut - overlap);
  }

  private void drop(int frames) {
    count -= frames;
    firstFrame += frames;
    System.arraycopy(raw, frames * dimension, raw, 0, count * dimension);
    System.arraycopy(power, frames, power, 0, count);
    System.arraycopy(speech, frames, speech, 0, count);
  }

  void save(DataOutput out) throws IOException {
    out.writeLong(firstFrame);
    out.writeLong(ownedFrame);
    out.writeInt(count);
    ByteBuffer bytes = buffer(samples);
    for (int at = 0; at < count * dimension; at += dimension) {
      for (int i = 0; i < dimension - samples; i++) {
        bytes.putFloat(raw[at + i]);
      }
      for (int i = dimension - samples; i < dimension; i++) {
        bytes.putShort((short) raw[at + i]);
      }
    }
    bytes.asFloatBuffer().put(power, 0, count);
    out.write(bytes.array());
    for (int frame = 0; frame < count; frame++) {
      out.writeBoolean(speech[frame]);
    }
  }

  void restore(DataInput in, boolean hasShortSamples) throws IOException {
    firstFrame = in.readLong();
    ownedFrame = in.readLong();
    count = in.readInt();
    int shorts = hasShortSamples ? samples : 0;
    ByteBuffer bytes = buffer(shorts);
    in.readFully(bytes.array());
    for (int at = 0; at < count * dimension; at += dimension) {
      for (int i = 0; i < dimension; i++) {
        raw[at + i] = i < dimension - shorts ? bytes.getFloat() : bytes.getShort();
      }
    }
    bytes.asFloatBuffer().get(power, 0, count);
    for (int frame = 0; frame < count; frame++) {
      speech[frame] = in.readBoolean();
    }
  }

  private ByteBuffer buffer(int shorts) {
    return ByteBuffer.allocate(
        count * ((dimension - shorts + 1) * Float.BYTES + shorts * Short.BYTES));
  }
}
