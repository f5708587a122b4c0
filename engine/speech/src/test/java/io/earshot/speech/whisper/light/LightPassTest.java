package io.earshot.speech.whisper.light;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.earshot.language.Language;
import io.earshot.speech.Frames;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.decoder.Decoder;
import io.earshot.speech.gaussian.graph.Graph;
import io.earshot.speech.whisper.PublishedWhisper;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.head.PhoneUnits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The light pass's search and what follows it, on made output of the head. */
class LightPassTest {
  private static final Language ENGLISH = GaussianModel.bundled().language();

  /** Words with a mark at every other step, and "-" for a pause of ten steps. */
  private static PhonePosteriors heard(String... words) {
    List<Integer> units = new ArrayList<>();
    for (String word : words) {
      if (word.equals("-")) {
        units.addAll(Collections.nCopies(10, PhoneUnits.BLANK));
      } else {
        Arrays.stream(PhoneUnits.ofWord(word))
            .forEach(unit -> units.addAll(List.of(unit, PhoneUnits.BLANK)));
      }
    }
    float[] logs = new float[units.size() * PhoneUnits.COUNT];
    Arrays.fill(logs, -12);
    for (int step = 0; step < units.size(); step++) {
      logs[step * PhoneUnits.COUNT + units.get(step)] = 0;
    }
    return new PhonePosteriors(logs);
  }

  private static StepTimes timesOf(PhonePosteriors posteriors) {
    int samples = posteriors.steps() * PhoneHead.SHIFT;
    return new StepTimes(
        new Segment(0, 0, samples, new Frames(Frames.SHIFT, new float[samples])), posteriors);
  }

  private static Word word(String text, String written, int from, int to, float confidence) {
    String phones = ENGLISH.lexicon().pronunciations(text).get(0);
    long start = (long) from * PhoneHead.SHIFT;
    long end = (long) to * PhoneHead.SHIFT;
    return new Word(
        text, phones, start, end, confidence, new WrittenToken(written, start, end, null));
  }

  @Test
  void theGraphFindsTheWordsAndLeavesOutThePause() throws IOException {
    Graph graph = LightGraph.of(PublishedWhisper.TINY.model().source(), ENGLISH);
    var search =
        new LightSearch(
            new Decoder(graph, LightGraph.TOPOLOGY, ENGLISH.languageModel(), LightGraph.RESCORING));
    StepTimes times = timesOf(heard("-", "AY", "S K R IY M", "-", "-", "AY S", "K R IY M", "-"));

    List<Word> words = search.words(times.segment(), times.posteriors()).words();

    // Only the marks of words' starts tell these apart.
    assertThat(words).extracting(Word::text).containsExactly("i", "scream", "ice", "cream");
    assertThat(words.get(2).start() - words.get(1).end()).isGreaterThan(15L * PhoneHead.SHIFT);
  }

  @Test
  void aNameThatNoDictionaryHasIsKeptAsItsPhones() {
    assertThat(PhoneWords.of(timesOf(heard("-", "Z AA R K UW N", "B AE NG K"))))
        .extracting(Word::text, Word::phones)
        .containsExactly(
            tuple("/z_aa_r_k_uw_n/", "Z AA R K UW N"), tuple("/b_ae_ng_k/", "B AE NG K"));
  }

  @Test
  void aWordFitsOnlyWhereAllOfItAndNoMoreWasHeard() {
    var fit = new PhoneFit(timesOf(heard("-", "W AO K T", "HH OW M", "-")));
    Word place = word("walked", "walked", 9, 17, 1);

    assertThat(fit.shortfall(PhoneUnits.ofWord("W AO K T"), place)).isZero();
    assertThat(fit.shortfall(PhoneUnits.ofWord("W AO K"), place)).isEqualTo(12);
    assertThat(fit.shortfall(PhoneUnits.ofWord("T AO K S"), place)).isGreaterThanOrEqualTo(24);
  }

  @Test
  void theTextTakesItsTimesFromTheHeadAcrossSpeechThatItLacks() {
    StepTimes times = timesOf(heard("-", "Y EH L OW", "S M AO L", "-", "K IH CH AH N", "-"));
    var text =
        new Recognition(
            List.of(word("yellow", "Yellow", 0, 5, 1), word("kitchen", "kitchen.", 5, 9, 1)),
            List.of(word("chicken", "chicken", 5, 9, 0.1f)));

    Recognition timed = TextTimes.of(text, times);

    assertThat(timed.words()).extracting(each -> times.step(each.start())).containsExactly(10, 36);
    assertThat(timed.words().get(1).written().text()).isEqualTo("kitchen.");
    assertThat(timed.words().get(1).written().start()).isEqualTo(timed.words().get(1).start());
    assertThat(timed.alternatives())
        .extracting(Word::start, Word::end)
        .containsExactly(tuple(timed.words().get(1).start(), timed.words().get(1).end()));
  }

  @Test
  void aWordThatWhisperRepeatsIntoTheSilenceIsDropped() {
    var text =
        new Recognition(
            List.of(word("today", "today?", 0, 9, 1), word("today", "today?", 9, 18, 1)),
            List.of());

    assertThat(TextTimes.of(text, timesOf(heard("-", "T AH D EY", "-"))).words()).hasSize(1);
  }

  @Test
  void aFarLikelierWordTakesTheCapitalAndThePunctuationOfTheOneItReplaces() {
    Recognition mended =
        TextMender.mend(
            List.of(word("hollow", "Hollow,", 0, 10, 0.2f), word("bank", "bank.", 20, 30, 0.9f)),
            List.of(
                word("hello", "", 1, 10, 0.7f),
                word("national", "", 10, 21, 0.8f),
                word("tank", "", 20, 30, 0.6f)));

    assertThat(WrittenToken.join(WrittenToken.of(mended.words())))
        .isEqualTo("Hello, national bank.");
    assertThat(mended.words().get(1).end()).isEqualTo(mended.words().get(2).start());
    assertThat(mended.alternatives())
        .extracting(Word::text)
        .containsExactlyInAnyOrder("hollow", "tank");
  }

  @Test
  void textThatTheHeadDoesNotBearOutAtAllIsDropped() {
    List<Word> invented =
        List.of(word("thank", "Thank", 0, 5, 0.05f), word("you", "you.", 5, 9, 0.1f));

    assertThat(TextMender.mend(invented, List.of()).words()).isEmpty();
  }
}
