package io.earshot.training.head;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.training.corpus.Utterance;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * An utterance as the head reads it.
 *
 * @param inputs the standardised values of each position, as bytes of {@link #UNIT}. There is one
 *     position more than its steps need, so that they can begin at either of the first two.
 */
record HeadExample(List<String> words, int steps, ByteBuffer inputs) {
  /** A byte then reaches five standard deviations. */
  static final float UNIT = 1f / 25;

  /** Writes an utterance: int length, its words in UTF-8, int steps, int length, its inputs. */
  static void write(List<String> words, EncodedAudio audio, PhoneHead head, DataOutputStream out)
      throws IOException {
    int steps = PhoneHead.steps(audio.positions() * EncodedAudio.SHIFT);
    float[] inputs = head.inputs(audio, steps * PhoneHead.POSITIONS + 1);
    byte[] rounded = new byte[inputs.length];
    for (int i = 0; i < inputs.length; i++) {
      rounded[i] =
          (byte) Math.max(-Byte.MAX_VALUE, Math.min(Byte.MAX_VALUE, Math.round(inputs[i] / UNIT)));
    }
    byte[] text = String.join(" ", words).getBytes(UTF_8);
    out.writeInt(text.length);
    out.write(text);
    out.writeInt(steps);
    out.writeInt(rounded.length);
    out.write(rounded);
  }

  /** Those in a file. Their inputs stay there, since an hour has over 100 MB of them. */
  static List<HeadExample> mapped(Path file) throws IOException {
    List<HeadExample> examples = new ArrayList<>();
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer all = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
      while (all.hasRemaining()) {
        List<String> words = Utterance.wordsOf(UTF_8.decode(next(all)).toString());
        examples.add(new HeadExample(words, all.getInt(), next(all)));
      }
    }
    return examples;
  }

  private static ByteBuffer next(ByteBuffer all) {
    int length = all.getInt();
    all.position(all.position() + length);
    return all.slice(all.position() - length, length);
  }
}
