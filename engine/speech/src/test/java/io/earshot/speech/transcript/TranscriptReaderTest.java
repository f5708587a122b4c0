package io.earshot.speech.transcript;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TranscriptReaderTest {
  private static final String CTM = ";; made by hand\ntalk 1 1.0 0.5 café 0.9\ntalk 1 2 1 42\n";
  private static final String SRT =
      "1\n00:00:01,000 --> 00:00:01,500\ncafé\n\n2\n00:00:02,000 --> 00:00:03,000\n42\n";
  private static final String VTT =
      "WEBVTT\nKind: captions\n\n00:01.000 --> 00:01.500\ncafé\n\n00:02.000 --> 00:03.000\n42\n";
  private static final String JSON =
      """
      {"segments": [
        {"start": 1, "end": 1.5, "text": " café", "tokens": [50364, 25118]},
        {"start": 2, "end": 3, "text": " 42", "words": null, "avg_logprob": NaN}]}
      """;

  @ParameterizedTest
  @ValueSource(strings = {CTM, SRT, VTT, JSON})
  void readsTheSameHoweverItWasSaved(String clean) throws IOException {
    for (byte[] file :
        List.of(
            clean.getBytes(UTF_8),
            ("\ufeff" + clean.replace("\n", "\r\n")).getBytes(UTF_8),
            clean.replace("\n", "\r").getBytes(UTF_16),
            ("\ufeff" + clean.replace(" ", "\t")).getBytes(UTF_16LE),
            ("\n\n" + clean.replace("\n", " \n").strip()).getBytes(UTF_8),
            clean.replace("\n", "\r\r\n").getBytes(UTF_8),
            clean.getBytes(Charset.forName("windows-1252")))) {
      assertThat(show(TranscriptReader.read(file).get(0).channels().get(0)))
          .as(new String(file, UTF_8))
          .containsExactly("1000-1500 café", "2000-3000 42");
    }
  }

  @Test
  void ctmHoldsManyRecordingsAndChannels() throws IOException {
    List<WrittenTranscript> all =
        read(
            """
            call B 0.5 0.25 yes 0.75 lex caller
            talk 0 1 1 read(2) -312.5
            call A 0 0.5 <unk> NA
            talk 0 * * <ALT_BEGIN>
            talk 0 2 1 this
            talk 0 * * <ALT>
            talk 0 2 1 these
            talk 0 * * <ALT_END>
            talk 1 3,5 1 %HESITATION
            """);
    assertThat(all).extracting(WrittenTranscript::name).containsExactly("call", "talk");
    assertThat(all.get(0).channels())
        .containsExactly(
            List.of(new Passage(0, 8000, "", 1)),
            List.of(new Passage(8000, 12_000, "yes", 0.75f, "caller")));
    assertThat(show(all.get(1).channels().get(0)))
        .containsExactly("1000-2000 read", "2000-3000 this");
    assertThat(all.get(1).channels().get(1)).containsExactly(new Passage(56_000, 72_000, "", 1));

    WrittenTranscript alone = TranscriptReader.read(all.get(1).source()).get(0);
    assertThat(alone.source()).isEqualTo(all.get(1).source());
    assertThat(alone.channels()).isEqualTo(all.get(1).channels());
  }

  @Test
  void captionsLoseWhatNobodySaid() throws IOException {
    assertThat(
            passages(
                """
                WEBVTT - a title

                STYLE
                ::cue { color: red }

                NOTE not
                said

                intro
                00:01.000 --> 00:02.000 align:start
                <v Ann>It&#39;s <i>un</i>fair &amp; {\\an8}odd [door
                slams]

                00:02.000 --> 00:03.000
                >> DR. LEE: \033[1;31mRemember:\033[0m (laughs softly) dial (555)
                Ann Lee: no

                00:03.000 --> 00:04.000
                Ann Lee: no
                Warning: ice
                """))
        .containsExactly(
            "1000-2000 Ann|It's unfair & odd",
            "2000-2900 DR. LEE|Remember: dial (555)",
            "2900-3000 Ann Lee|no",
            "3000-4000 Ann Lee|no Warning: ice");
  }

  @Test
  void voicesAreSpeakersUntilTheirCueEnds() throws IOException {
    assertThat(
            passages(
                """
                WEBVTT

                00:01.000 --> 00:02.000
                <v.loud Ren&eacute; (host)>&quot;Caf&eacute;&quot;</v>
                <v Bo>Ta<00:01.500> da

                00:02.000 --> 00:03.000
                nobody&#26;9&#26;

                00:03.000 --> 00:04.000
                - ANN: Who?
                - Me

                00:04.000 --> 00:05.000
                <v Bo>BOB: Yes
                """))
        .containsExactly(
            "1000-1375 René (host)|\"Café\"",
            "1375-1500 Bo|Ta",
            "1500-2000 Bo|da",
            "2000-3000 nobody 9",
            "3000-3571 ANN|Who?",
            "3571-4000 - Me",
            "4000-5000 Bo|Yes");
  }

  @Test
  void aVoiceOutlivesTheRemovalOfARepeatedLine() throws IOException {
    assertThat(
            passages(
                """
                WEBVTT

                00:01.000 --> 00:02.000
                <v Ann>one

                00:02.000 --> 00:03.000
                <v Ann>one
                two

                00:03.000 --> 00:04.000
                <v Ann>two
                <v Bo>three
                """))
        .containsExactly("1000-2000 Ann|one", "2000-3000 Ann|two", "3000-4000 Bo|three");
  }

  @Test
  void jsonNamesTheSpeakerOfASegmentOrOfAWord() throws IOException {
    assertThat(
            passages(
                """
                [{"start": 0, "end": 2, "text": "a b", "speaker": "SPEAKER_00", "words": [
                   {"word": "a", "start": 0, "end": 1},
                   {"word": "b", "start": 1, "end": 2, "speaker": "SPEAKER_01"}]},
                 {"start": 2, "end": 3, "text": "c", "speaker": 2},
                 {"start": 3, "end": 4, "text": "d", "speaker": "?"}]
                """))
        .containsExactly(
            "0-1000 SPEAKER_00|a", "1000-2000 SPEAKER_01|b", "2000-3000 2|c", "3000-4000 d");
    assertThat(
            passages(
                """
                {"segments": [{"start": 0, "end": 1, "text": "a", "speaker": "Ann\\nLee"}],
                 "words": [{"word": "a", "start": 0, "end": 1}, {"word": "b", "start": 1, "end": 2}]}
                """))
        .containsExactly("0-1000 Ann Lee|a", "1000-2000 b");
  }

  @Test
  void rollingCaptionsSayEachWordOnceAtItsOwnTime() throws IOException {
    assertThat(
            passages(
                """
                WEBVTT

                00:00:01.000 --> 00:00:02.990 align:start position:0%
                \s
                good<00:00:01.500><c> morning</c>

                00:00:02.990 --> 00:00:03.000
                good morning
                \s

                00:00:03.000 --> 00:00:04.000
                good morning
                to<00:00:03.200><c> you</c>

                00:00:04.000 --> 00:00:05.000
                to you
                all
                """))
        .containsExactly(
            "1000-1500 good",
            "1500-3000 morning",
            "3000-3200 to",
            "3200-4000 you",
            "4000-5000 all");
  }

  @Test
  void aCueThatIsSaidTwiceStays() throws IOException {
    assertThat(passages("1\n0:0:1,0 --> 0:0:2,0\nNo.\n2\n0:0:2,0 --> 0:0:3,0\nNo.\n"))
        .containsExactly("1000-2000 No.", "2000-3000 No.");
  }

  @Test
  void whispersWordsKeepTheirTimes() throws IOException {
    String segment =
        """
        {"start": 0, "end": 9, "text": " [soft music] I-95 closed", "words": [
          {"word": " [soft", "start": 0, "end": 1}, {"word": " music]", "start": 1, "end": 2},
          {"word": " I", "start": 2, "end": 3, "probability": 0.75},
          {"word": "-95", "start": 3, "end": 4, "probability": 0.5},
          {"word": " closed", "start": 5, "end": 6, "probability": 0.25}]}
        """;
    for (String file : List.of("[" + segment + "]", "{\"segments\": [" + segment + "]}")) {
      assertThat(read(file).get(0).channels().get(0))
          .containsExactly(
              new Passage(32_000, 64_000, "I-95", 0.5f),
              new Passage(80_000, 96_000, "closed", 0.25f));
    }
  }

  @Test
  void aWordWithoutTimesJoinsItsNeighbour() throws IOException {
    assertThat(
            passages(
                """
                {"segments": [{"start": 0, "end": 9, "text": "in 2014 too", "words": [
                  {"word": "in", "start": 1, "end": 2}, {"word": "2014"},
                  {"word": "too", "start": 3, "end": 4}]}]}
                """))
        .containsExactly("1000-2000 in 2014", "3000-4000 too");
  }

  @Test
  void whisperCppsTokensMakeWords() throws IOException {
    assertThat(
            passages(
                """
                {"model": {"type": "base"}, "transcription": [
                  {"offsets": {"from": 0, "to": 900}, "text": " Ask Okafor.", "tokens": [
                    {"text": "[_BEG_]", "offsets": {"from": 0, "to": 0}, "p": 0.9},
                    {"text": " Ask", "offsets": {"from": 100, "to": 300}, "p": 0.9},
                    {"text": " Ok", "offsets": {"from": 300, "to": 500}, "p": 0.9},
                    {"text": "afor", "offsets": {"from": 500, "to": 800}, "p": 0.9},
                    {"text": "[_TT_45]", "offsets": {"from": 900, "to": 900}, "p": 0.1}]},
                  {"offsets": {"from": 900, "to": 2000}, "text": " Not me.",
                   "tokens": [{"text": " Not"}, {"text": " me."}]},
                  {"offsets": {"from": 2000, "to": 3000}, "text": " [BLANK_AUDIO]"}]}
                """))
        .containsExactly("100-300 Ask", "300-800 Okafor", "900-2000 Not me.");
  }

  @Test
  void halfACharacterInWhisperCppsFileSpoilsNoOther() throws IOException {
    byte[] file =
        "{\"transcription\": [{\"offsets\": {\"from\": 0, \"to\": 9}, \"text\": \"café\", \"x\": \"?\"}]}"
            .getBytes(UTF_8);
    file[file.length - 5] = (byte) 0xe2;
    assertThat(show(TranscriptReader.read(file).get(0).channels().get(0)))
        .containsExactly("0-9 café");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a 1 0 1 yes|a 1 1 no; line 2: write it as",
        "a 1 x 1 yes|a 1 1 1 no; line 1: write it as",
        "a 1 0 1 new york; line 1: the confidence",
        "a left 0 1 yes; line 1: the channel",
        "a 64 0 1 yes|a 0 0 1 no; line 2: the channel",
        "a 1 -1 2 yes; line 1: it starts or ends before 0",
        "a 1 1e9 1 yes; line 1: it ends after more than 100 hours",
        "1|0:0:1,0 --> 0:0:2,0|yes||2|0:0:2,0 -> 0:0:3,0|no; line 6: a cue's times",
        "1|0:0:1,0 --> 0:0:2,0|yes||2|no; line 6: a cue's times",
        "WEBVTT||00:01.000 --> soon|yes; line 3: a cue's times",
        "WEBVTT|; empty",
        "|; empty",
        "{\"segments\": [|{\"text\": \"yes\"}]}; line 2: a segment needs",
        "{\"segments\": [||{\"text\":; line 3: the JSON is broken",
        "{\"name\": \"x\"}; not a transcript",
        "Dear diary, nothing happened today.; not a transcript"
      })
  void namesTheLineThatCannotBeRead(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('|', '\n')))
        .isInstanceOf(UnreadableTranscriptException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1\n0:0:5,0 --> 0:0:2,0\nyes",
        "a 1 5 -1 yes",
        "[{\"start\": 5, \"end\": 4, \"text\": \"yes\"}]"
      })
  void aBackwardCueIsKeptAtItsStartAndCounted(String text) throws IOException {
    WrittenTranscript written = read(text).get(0);

    assertThat(written.backward()).isOne();
    assertThat(written.channels().get(0)).containsExactly(new Passage(80_000, 80_000, "yes", 1));
  }

  @Test
  void inAMeetingsCaptionsAnyLabelIsASpeaker() throws IOException {
    var text = new StringBuilder("WEBVTT\n");
    List<String> labels =
        List.of("Ops - East", "ops team", "Lee, Ann (they/them)", "+1 555 0100", "ops team");
    for (int i = 0; i < labels.size(); i++) {
      text.append(
          "\n00:0%d.000 --> 00:0%1$d.500\n%s: Item %1$d at 10:30\n".formatted(i, labels.get(i)));
    }
    List<Passage> passages = read(text.toString()).get(0).channels().get(0);

    assertThat(passages).extracting(Passage::speaker).containsExactlyElementsOf(labels);
    assertThat(passages).allMatch(passage -> passage.text().matches("Item \\d at 10:30"));
  }

  @Test
  void refusesWhatIsPastALimit() {
    assertThatThrownBy(() -> TranscriptReader.read(new byte[TranscriptReader.MAX_BYTES + 1]))
        .hasMessageContaining("32 MiB");
    assertThatThrownBy(() -> read("{\"a\":" + "[".repeat(100))).hasMessageContaining("32 deep");
    assertThatThrownBy(() -> read(SRT + "word ".repeat(30_000))).hasMessageContaining("line 8");
  }

  @ParameterizedTest
  @ValueSource(strings = {CTM, SRT, VTT, JSON})
  void aDamagedFileIsReadOrRefusedInOneLine(String clean) throws IOException {
    var random = new Random(1);
    for (int round = 0; round < 500; round++) {
      var text = new StringBuilder(clean);
      int at = random.nextInt(clean.length());
      text.replace(at, at + random.nextInt(6), "" + clean.charAt(random.nextInt(clean.length())));
      text.setLength(round % 4 == 0 ? random.nextInt(text.length() + 1) : text.length());
      try {
        assertThat(read(text.toString())).isNotEmpty();
      } catch (UnreadableTranscriptException e) {
        assertThat(e.getMessage()).hasLineCount(1);
      }
    }
  }

  private static List<WrittenTranscript> read(String text) throws IOException {
    return TranscriptReader.read(text.getBytes(UTF_8));
  }

  private static List<String> passages(String text) throws IOException {
    return show(read(text).get(0).channels().get(0));
  }

  private static List<String> show(List<Passage> passages) {
    return passages.stream()
        .filter(passage -> !passage.text().isEmpty())
        .map(
            p ->
                p.start() / 16
                    + "-"
                    + p.end() / 16
                    + " "
                    + (p.speaker() == null ? "" : p.speaker() + "|")
                    + p.text().replaceAll("\\s+", " "))
        .toList();
  }
}
