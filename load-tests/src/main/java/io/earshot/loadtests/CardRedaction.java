package io.earshot.loadtests;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.kafka.SpeechRecords;
import io.earshot.language.Language;
import io.earshot.loadtests.support.CardCalls;
import io.earshot.loadtests.support.Recordings;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.DigitToken;
import io.earshot.search.redaction.HeardChannel;
import io.earshot.search.redaction.NumberFinder;
import io.earshot.search.redaction.Redaction;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import io.earshot.speech.segment.Pace;
import io.earshot.training.corpus.KaldiFolder;
import io.earshot.training.corpus.Parallel;
import io.earshot.training.corpus.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * Measures how many spoken card numbers are wholly masked, and how many other words are lost; see
 * docs/how-it-works/benchmarks.md. It decodes once, and keeps the words in the work folder.
 */
public final class CardRedaction {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** So many of the first speakers of an4-train are for tuning, and the others for the test. */
  private static final int TUNING_SPEAKERS = 30;

  /** Whisper's word times are this rough, in samples. */
  private static final long SLACK = Segment.SAMPLE_RATE / 10;

  private record Heard(CardCalls.Call call, List<Stretch> speech, List<Word> words) {}

  private CardRedaction() {}

  /** CORPUS tune|test CALLS WORK_FOLDER [MODEL PRESET]. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path work = Files.createDirectories(Path.of(args[3]));
    SpeechModel model = args.length > 4 ? SpeechModels.open(args[4]) : SpeechModels.standard();
    String preset = args.length > 5 ? args[5] : Preset.nameOf(Preset.DEFAULT);
    Path kept = work.resolve(String.join("-", args[1], args[2], model.id(), preset) + ".json");
    if (!Files.exists(kept)) {

      JSON.writeValue(
          kept.toFile(),
          decode(
              calls(Path.of(args[0]), args[1]),
              Integer.parseInt(args[2]),
              model,
              Preset.named(preset),
              work));
    }
    report(
        JSON.readValue(kept.toFile(), new TypeReference<>() {}),
        HeardChannel.mayDropNumbers(model.id(), Language.ENGLISH));
  }

  private static CardCalls calls(Path corpus, String set) throws IOException {
    List<Recording> all = new ArrayList<>(KaldiFolder.read(corpus.resolve("an4-train")));
    Collections.shuffle(all, new Random(1));
    all.addAll(KaldiFolder.read(corpus.resolve("an4-test")));
    var calls =
        new CardCalls(
            set.equals("tune")
                ? all.subList(0, TUNING_SPEAKERS)
                : all.subList(TUNING_SPEAKERS, all.size()),
            KaldiFolder.read(corpus.resolve(set)));
    System.out.println(calls.speakers() + " speakers of digits");
    return calls;
  }

  private static List<Heard> decode(
      CardCalls calls, int count, SpeechModel model, Preset preset, Path work)
      throws IOException, InterruptedException {
    Language english = model.told(Language.ENGLISH);
    ThreadLocal<Recogniser> recognisers =
        ThreadLocal.withInitial(() -> model.newRecogniser(preset, english));
    Map<CardCalls.Call, List<Segment>> segments = new LinkedHashMap<>();
    Path file = work.resolve("call.wav");
    for (int i = 0; i < count; i++) {
      segments.put(
          calls.write(i, file), Recordings.segments(model.frontEnd(english), Pace.FILE, file));
    }
    return Parallel.map(
        List.copyOf(segments.entrySet()),
        call ->
            new Heard(
                call.getKey(),
                call.getValue().stream()
                    .map(one -> new Stretch(one.ownedStart(), one.ownedEnd()))
                    .toList(),
                call.getValue().stream()
                    .flatMap(one -> recognisers.get().recognise(one).words().stream())
                    .toList()));
  }

  private static void report(List<Heard> all, boolean mayDropNumbers) {
    int whole = 0;
    long others = 0;
    long lost = 0;
    for (Heard heard : all) {
      List<DigitToken> tokens = DigitToken.of(heard.words, Language.ENGLISH);
      List<Stretch> masks =
          new NumberFinder(
                  Redaction.CARDS,
                  List.of(new HeardChannel(tokens, heard.speech, mayDropNumbers)),
                  List.of(),
                  List.of())
              .masks();
      List<Stretch> digits = heard.call.digits();
      var number = new Stretch(digits.get(0).start(), digits.get(digits.size() - 1).end());
      boolean isSilenced = digits.stream().allMatch(said -> masks.stream().anyMatch(said::liesIn));
      boolean isLeft = false;
      long lostBefore = lost;
      for (DigitToken token : tokens) {
        boolean isMasked = masks.stream().anyMatch(token.stretch()::overlaps);
        long middle = (token.stretch().start() + token.stretch().end()) / 2;
        if (number.widened(SLACK).overlaps(new Stretch(middle, middle + 1))) {
          isLeft |= !isMasked;
        } else {
          others++;
          lost += isMasked ? 1 : 0;
        }
      }
      whole += isSilenced && !isLeft ? 1 : 0;
      if (!isSilenced || isLeft || lost > lostBefore) {
        String fault = isSilenced && !isLeft ? "loses " + (lost - lostBefore) : "leaks";
        System.out.printf(
            "%s %s: %s at %s, masked %s of %s%n  %s%n",
            heard.call.id(),
            fault,
            heard.call.number(),
            text(digits),
            text(masks),
            text(heard.speech),
            around(tokens, number));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%d of %d numbers wholly masked; %d of %d other words lost (%.2f%%)%n",
        whole,
        all.size(),
        lost,
        others,
        100.0 * lost / others);
  }

  private static String around(List<DigitToken> tokens, Stretch number) {
    return tokens.stream()
        .filter(token -> token.stretch().overlaps(number.widened(2L * Segment.SAMPLE_RATE)))
        .map(token -> token.text() + " " + text(List.of(token.stretch())))
        .collect(Collectors.joining(", "));
  }

  private static String text(List<Stretch> stretches) {
    return stretches.stream()
        .map(
            one ->
                String.format(
                    Locale.ROOT,
                    "%.1f-%.1f",
                    SpeechRecords.seconds(one.start()),
                    SpeechRecords.seconds(one.end())))
        .collect(Collectors.joining(" "));
  }
}
