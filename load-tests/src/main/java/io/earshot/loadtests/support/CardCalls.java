package io.earshot.loadtests.support;

import io.earshot.audio.RawFormat;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Utterance;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Simulated calls: a card number between two sentences of other speech, in the telephone band. The
 * number is one speaker's real utterances of digits in a row, with pauses between them.
 */
public final class CardCalls {
  private static final int RATE = Segment.SAMPLE_RATE;
  private static final int FRAME = RATE / 100;
  private static final int MIN_DIGITS = 13;
  private static final int MAX_DIGITS = 19;
  private static final Set<String> DIGITS =
      Set.of("zero oh one two three four five six seven eight nine".split(" "));
  private static final String TELEPHONE = "-af highpass=300,lowpass=3400 -ar 8000 -c:a pcm_mulaw";

  /**
   * What one call holds.
   *
   * @param digits where the utterances of digits sound
   */
  public record Call(String id, String number, List<Stretch> digits) {}

  private record Said(Recording recording, Utterance utterance) {}

  private final Random random = new Random(1);
  private final Map<Recording, short[]> audio = new HashMap<>();
  private final List<List<Said>> speakers = new ArrayList<>();
  private final List<Said> sentences = new ArrayList<>();

  /** Each recording of {@code digits} is one speaker's. */
  public CardCalls(List<Recording> digits, List<Recording> speech) {
    for (Recording speaker : digits) {
      List<Said> own =
          speaker.utterances().stream()
              .filter(one -> one.words().size() >= 3 && DIGITS.containsAll(one.words()))
              .map(one -> new Said(speaker, one))
              .toList();
      if (own.size() >= 2) {
        speakers.add(own);
      }
    }
    for (Recording recording : speech) {
      recording.utterances().stream()
          .filter(
              one -> one.end() - one.start() >= 6 * RATE && one.end() - one.start() <= 15 * RATE)
          .forEach(one -> sentences.add(new Said(recording, one)));
    }
    Collections.shuffle(sentences, random);
  }

  /** How many speakers have said enough digits. */
  public int speakers() {
    return speakers.size();
  }

  /** Writes the next call as a WAV file. Needs FFmpeg. */
  public Call write(int index, Path file) throws IOException, InterruptedException {
    var samples = new ByteArrayOutputStream();
    List<Stretch> digits = new ArrayList<>();
    List<String> number = new ArrayList<>();
    samples.write(RawFormat.bytesOf(speechOf(sentences.get(2 * index))));
    for (Said group : number(speakers.get(index % speakers.size()))) {
      samples.write(pause(digits.isEmpty() ? 1 : 2.5));
      short[] said = speechOf(group);
      long start = samples.size() / Short.BYTES;
      Stretch sound = soundIn(said);
      digits.add(new Stretch(start + sound.start(), start + sound.end()));
      number.addAll(group.utterance.words());
      samples.write(RawFormat.bytesOf(said));
    }
    samples.write(pause(1));
    samples.write(RawFormat.bytesOf(speechOf(sentences.get(2 * index + 1))));
    List<String> command =
        new ArrayList<>(
            List.of(("ffmpeg -v error -y -f s16le -ar 16000 -i - " + TELEPHONE).split(" ")));
    command.add(file.toString());
    Process ffmpeg =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try (OutputStream in = ffmpeg.getOutputStream()) {
      samples.writeTo(in);
    }
    if (ffmpeg.waitFor() != 0) {
      throw new IOException("ffmpeg could not make " + file);
    }
    return new Call("call-" + index, String.join(" ", number), digits);
  }

  private List<Said> number(List<Said> own) {
    while (true) {
      List<Said> order = new ArrayList<>(own);
      Collections.shuffle(order, random);
      List<Said> groups = new ArrayList<>();
      int digits = 0;
      while (digits < MIN_DIGITS) {
        groups.add(order.get(groups.size() % order.size()));
        digits += groups.get(groups.size() - 1).utterance.words().size();
      }
      if (digits <= MAX_DIGITS || own.size() == 2) {
        return groups;
      }
    }
  }

  private byte[] pause(double maxSeconds) {
    return new byte[Short.BYTES * (int) (random.nextDouble() * maxSeconds * RATE)];
  }

  /** At one loudness for all, as a telephone line would have it. */
  private short[] speechOf(Said said) {
    short[] all = audio.computeIfAbsent(said.recording, Recording::samples);
    short[] part =
        Arrays.copyOfRange(
            all, (int) said.utterance.start(), (int) Math.min(all.length, said.utterance.end()));
    int peak = IntStream.range(0, part.length).map(i -> Math.abs(part[i])).max().orElse(1);
    for (int i = 0; i < part.length; i++) {
      part[i] = (short) (part[i] * 16_000L / peak);
    }
    return part;
  }

  /** From the first frame to the last that is within 25 dB of the loudest. */
  private static Stretch soundIn(short[] samples) {
    double[] power = new double[samples.length / FRAME];
    for (int i = 0; i < power.length * FRAME; i++) {
      power[i / FRAME] += (double) samples[i] * samples[i];
    }
    double least = Arrays.stream(power).max().orElse(0) / Math.pow(10, 2.5);
    int[] loud = IntStream.range(0, power.length).filter(i -> power[i] >= least).toArray();
    return new Stretch((long) loud[0] * FRAME, (loud[loud.length - 1] + 1L) * FRAME);
  }
}
