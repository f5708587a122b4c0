package io.earshot.ingest.reader;

import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.source.Headerless;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An upload's audio, from a {@link ReaderProcess}. Its faults are {@link RefusedException}s. */
public final class AudioFile implements AutoCloseable {
  final ReaderProcess reader = ReaderProcess.take();
  private int channels;
  private ChannelMode mode;
  private double statedSeconds;
  private List<String> warnings = List.of();
  private List<String> dateTags = List.of();
  private boolean isFinished;

  public AudioFile(Path file, ChannelMode wanted) {
    this(file, null, wanted);
  }

  /** Opens a file that is in the format {@code named} if it has no header. */
  public AudioFile(Path file, @Nullable Headerless named, ChannelMode wanted) {
    mode = wanted;
    try {
      channels =
          reader.call(
              (requests, answers) -> {
                requests.writeUTF(file.toAbsolutePath().toString());
                requests.writeUTF(Objects.toString(named, ""));
                requests.writeUTF(wanted.name());
                requests.flush();
                require(kind(answers) == ReaderMain.OPENED);
                int count = answers.readInt();
                mode = ChannelMode.valueOf(answers.readUTF());
                statedSeconds = answers.readDouble();
                dateTags = answers.readUTF().lines().toList();
                return count;
              });
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public int channels() {
    return channels;
  }

  public ChannelMode channelMode() {
    return mode;
  }

  /** The length that its header states, or 0. */
  public double statedSeconds() {
    return statedSeconds;
  }

  /** The tags that may say when it was recorded, the most exact first. */
  public List<String> dateTags() {
    return dateTags;
  }

  /** Complete once {@link #read} has given null. */
  public List<String> warnings() {
    return warnings;
  }

  /** Up to a second of each channel, as 16-bit little-endian samples at 16 kHz; null at the end. */
  public byte @Nullable [][] read() {
    byte[][] block = reader.call((requests, answers) -> next(answers));
    return isFinished ? null : block;
  }

  @Override
  public void close() {
    if (isFinished) {
      reader.release();
    } else {
      reader.kill();
    }
  }

  private byte[][] next(DataInputStream answers) throws IOException {
    if (kind(answers) == ReaderMain.END) {
      warnings = answers.readUTF().lines().toList();
      isFinished = true;
      return new byte[0][];
    }
    int length = answers.readInt();
    require(length >= 0 && length <= AudioReader.SAMPLE_RATE);
    byte[][] block = new byte[channels][length * Short.BYTES];
    for (byte[] samples : block) {
      answers.readFully(samples);
    }
    return block;
  }

  private int kind(DataInputStream answers) throws IOException {
    int kind = answers.readUnsignedByte();
    require(kind >= ReaderMain.OPENED && kind <= ReaderMain.REFUSED);
    if (kind == ReaderMain.REFUSED) {
      var refusal = new RefusedException(Reason.valueOf(answers.readUTF()), answers.readUTF());
      isFinished = true;
      throw refusal;
    }
    return kind;
  }

  private static void require(boolean isValid) throws IOException {
    if (!isValid) {
      throw new IOException("the reader's answer is garbled");
    }
  }
}
