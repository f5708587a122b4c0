package io.earshot.ingest.reader;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.RawFormat;
import io.earshot.audio.UnreadableAudioException;
import io.earshot.audio.source.Headerless;
import io.earshot.ingest.RefusedException.Reason;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The main class of a {@link ReaderProcess}. It takes a path, its {@link Headerless} format or
 * nothing, and a channel mode. It answers with records that each begin with their kind, and waits
 * for the next. It ends when its parent does.
 *
 * <pre>
 * OPENED   channels, channel mode, the stated seconds, the date tags on a line each
 * BLOCK    length, then each channel's samples, little-endian
 * END      the warnings, a line each
 * REFUSED  reason, message; in place of any of these
 * </pre>
 */
final class ReaderMain {
  static final int OPENED = 1;
  static final int BLOCK = 2;
  static final int END = 3;
  static final int REFUSED = 4;

  private ReaderMain() {}

  public static void main(String[] args) throws IOException {
    var in = new DataInputStream(System.in);
    var out =
        new DataOutputStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16));
    while (true) {
      Path file = Path.of(in.readUTF());
      Headerless named = Headerless.of("." + in.readUTF());
      try (AudioReader reader = AudioReader.open(file, named, ChannelMode.valueOf(in.readUTF()))) {
        send(reader, out);
      } catch (UnreadableAudioException e) {
        boolean isUnknown =
            e.reason() == UnreadableAudioException.Reason.NOT_AUDIO
                || e.reason() == UnreadableAudioException.Reason.UNSUPPORTED;
        refuse(isUnknown ? Reason.UNKNOWN_FORMAT : Reason.UNUSABLE, e.getMessage(), out);
      } catch (IOException | LinkageError e) {
        refuse(
            Reason.UNAVAILABLE,
            "the server cannot read audio (" + e + "); run 'earshot transcribe' there to see why",
            out);
      }
      out.flush();
    }
  }

  private static void send(AudioReader reader, DataOutputStream out) throws IOException {
    out.write(OPENED);
    out.writeInt(reader.channels());
    out.writeUTF(reader.channelMode().name());
    out.writeDouble(reader.statedSeconds());
    out.writeUTF(String.join("\n", reader.dateTags()));
    out.flush();
    for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
      out.write(BLOCK);
      out.writeInt(block.length());
      for (int channel = 0; channel < reader.channels(); channel++) {
        out.write(RawFormat.bytesOf(block.samples(channel)));
      }
    }
    out.write(END);
    out.writeUTF(String.join("\n", reader.warnings()));
  }

  private static void refuse(Reason reason, @Nullable String message, DataOutputStream out)
      throws IOException {
    out.write(REFUSED);
    out.writeUTF(reason.name());
    out.writeUTF(String.valueOf(message));
  }
}
