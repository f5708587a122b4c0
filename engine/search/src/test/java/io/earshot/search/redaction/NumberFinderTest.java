package io.earshot.search.redaction;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberFinderTest {
  private static final long WORD = Segment.SAMPLE_RATE / 2;

  /**
   * What stands in brackets must be masked. A dot is a pause, ~ is speech that got no words, ?
   * marks a word that the recogniser is unsure of, and > is the other channel.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cards   | en | it is [4111-1111-1111-1111] thanks
          cards   | en | so [four five double three oh one to eight . . . . nine nine for ate twenty seven sixty one] right
          cards   | en | so [4532 uh huh 1234 and then 5678 tree 901] right
          cards   | en | so [4532] sorry let me get my glasses on [1234 5678 9012] right
          cards   | en | so [4532 >4532 1234 >1234 5678 >5678 9012 >9012] >thanks
          cards   | en | it is [4111111111111111] and it is good until [March 2027] and the other thing is [123] ok
          cards   | en | >the >security >code >please sure [one two three] >thanks
          cards   | en | it expires [09/27] I think
          cards   | en | the security code is [one tea three] thanks
          cards   | en | the security code is [123. That is $45] please
          cards   | en | >when >does >it >expire in June >and >the >year . [twenty seven] >thanks
          cards   | en | it is [4111111111111111] so please take one hundred and twenty five dollars
          cards   | en | it is [?fort 111 1111 1111 1111 ?known] . ?thanks
          cards   | en | well ~~~~~~~~~~~~ we open at 9:30 ~~~~ sir
          cards   | en | my card is [4532 1234] hang on
          cards   | en | it is [4111111111111111] and my phone number is 555 123 4567
          cards   | en | it is [4111111111111111] and please charge me the $125 now
          cards   | en | call 555 123 4567 and ask if one of our shops is open for two days
          cards   | de | also [vier fünf drei zwo zwölf vierunddreißig null sechs sieben acht neun] danke
          cards   | zh | 卡号 [四五三二一二三四五六七八九] 谢谢
          cards   | en | so [~~~~ 422 0791 ~~~~] right
          numbers | en | in 2024 you could still reach us on [555 4567] by day
          """)
  void masksTheNumbersAndNothingElse(String level, String language, String text) {
    List<List<Word>> channels = List.of(new ArrayList<>(), new ArrayList<>());
    List<String> wanted = new ArrayList<>();
    boolean isInside = false;
    List<Stretch> speech = new ArrayList<>();
    long at = 0;
    for (String written : text.split(" ", -1)) {
      isInside |= written.startsWith("[");
      String word = written.replaceAll("[\\[\\]>?]", "");
      if (word.matches("~+")) {
        speech.add(new Stretch(at, at + word.length() * WORD));
        at += (word.length() - 1) * WORD;
      } else if (!word.equals(".")) {
        float confidence = written.contains("?") ? 0.2f : 1;
        channels
            .get(written.startsWith(">") ? 1 : 0)
            .add(new Word(word, "", at, at + WORD, confidence));
        wanted.add(isInside ? "#" : word);
      }
      isInside &= !written.endsWith("]");
      at += WORD;
    }

    List<Stretch> masks =
        new NumberFinder(
                Redaction.named(level),
                channels.stream()
                    .map(words -> new HeardChannel(DigitToken.of(words, language), speech, false))
                    .toList(),
                List.of(),
                List.of())
            .masks();

    assertThat(
            channels.stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingLong(Word::start))
                .map(
                    word ->
                        masks.stream().anyMatch(new Stretch(word.start(), word.end())::overlaps)
                            ? "#"
                            : word.text()))
        .containsExactlyElementsOf(wanted);
  }

  @Test
  void digitsBesideABreakAreMaskedUnlessTheyAreAnotherNumber() {
    List<Word> words = new ArrayList<>();
    for (String word : "so 4532 and my phone number is 5551234 bye".split(" ", -1)) {
      words.add(new Word(word, "", words.size() * WORD, (words.size() + 1) * WORD, 1));
    }
    var heard = new HeardChannel(DigitToken.of(words, "en"), List.of(), false);
    var finder = new NumberFinder(Redaction.CARDS, List.of(heard), List.of(), List.of());

    assertThat(finder.masks(List.of(30 * WORD))).isEmpty();
    assertThat(finder.masks(List.of(0L))).containsExactly(new Stretch(WORD, 2 * WORD));
    assertThat(finder.masks(List.of(9 * WORD))).containsExactly(new Stretch(WORD, 2 * WORD));
  }

  @ParameterizedTest
  @CsvSource({"whisper-base, hello, 1", "whisper-tiny, hello, 0", "whisper-tiny, visa, 1"})
  void soundWithoutWordsIsANumberIfItIsAnnouncedOrTheModelDropsNumbers(
      String model, String word, int masks) {
    var heard =
        new HeardChannel(
            DigitToken.of(List.of(new Word(word, "", 0, WORD, 1)), "en"),
            List.of(new Stretch(0, 13 * WORD)),
            HeardChannel.mayDropNumbers(model, "en"));

    assertThat(new NumberFinder(Redaction.CARDS, List.of(heard), List.of(), List.of()).masks())
        .hasSize(masks);
  }

  @Test
  void noiseThatGoesOnDoesNotHoldTheWordsBeforeIt() {
    List<Stretch> noise =
        LongStream.range(0, 20)
            .mapToObj(i -> new Stretch(10 * i * WORD, (10 * i + 4) * WORD))
            .toList();
    var heard = new HeardChannel(List.of(), noise, false);
    var finder = new NumberFinder(Redaction.CARDS, List.of(heard), List.of(), List.of());

    assertThat(finder.decidedUntil(200 * WORD)).isGreaterThan(170 * WORD);
  }

  @Test
  void aDigitThatLastsTooLongCountsForThoseThatItHides() {
    List<Word> words =
        List.of(
            new Word("412-268-4142", "", 0, 7 * WORD, 1),
            new Word("one", "", 9 * WORD, 13 * WORD, 1));
    var heard =
        new HeardChannel(DigitToken.of(words, "en"), List.of(new Stretch(0, 13 * WORD)), false);

    assertThat(new NumberFinder(Redaction.CARDS, List.of(heard), List.of(), List.of()).masks())
        .containsExactly(new Stretch(0, 19 * WORD));
  }

  @ParameterizedTest
  @ValueSource(ints = {8000, 16_000, 44_100})
  void threeShortKeysInNoiseAreMaskedAndAChordIsNot(int rate) {
    var random = new Random(1);
    short[] audio = new short[3 * rate];
    for (int i = 0; i < audio.length; i++) {
      audio[i] = (short) (200 * random.nextGaussian());
    }
    addTone(audio, rate, 0.503, 697 * 1.015, 1209);
    addTone(audio, rate, 1, 941, 1477 * 0.985);
    addTone(audio, rate, 1.507, 852, 1336);
    addTone(audio, rate, 2.5, 880, 1100);

    List<Stretch> tones = KeypadTones.in(audio, 0, rate);

    assertThat(tones).hasSize(3);
    assertThat(new NumberFinder(Redaction.CARDS, List.of(), tones, List.of()).masks())
        .singleElement()
        .matches(mask -> mask.start() < 8000 && mask.end() > 24_800 && mask.end() < 32_000);
    assertThat(new NumberFinder(Redaction.CARDS, List.of(), tones.subList(0, 2), List.of()).masks())
        .isEmpty();
  }

  private static void addTone(short[] audio, int rate, double at, double low, double high) {
    for (int i = 0; i < 0.04 * rate; i++) {
      double turn = 2 * Math.PI * i / rate;
      int sample = (int) (at * rate) + i;
      audio[sample] =
          (short) (audio[sample] + 3000 * Math.sin(low * turn) + 4000 * Math.sin(high * turn));
    }
  }
}
