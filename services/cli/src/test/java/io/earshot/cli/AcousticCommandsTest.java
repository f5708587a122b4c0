package io.earshot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.audio.encoding.AudioEncoder;
import io.earshot.detectors.templates.WordDetectors;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Utterance;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Trains small models on three minutes of the synthesised samples, cut into sentences. */
class AcousticCommandsTest {
  private static final List<String> AUDIO =
      List.of("lighthouse.mp3", "kitchen-lesson.m4a", "morning-news.opus");

  @TempDir private static Path home;
  private static Shell shell;
  private static Path data;
  private static Shell.Result aligned;

  @BeforeAll
  static void cutIntoSentences() throws IOException {
    shell = new Shell(home).export("EARSHOT_DATA", home.resolve("index"));
    Path whole = Files.createDirectory(home.resolve("whole"));
    data = Files.createDirectory(home.resolve("data"));
    for (String audio : AUDIO) {
      append(whole.resolve("wav.scp"), "../" + audio + " " + Shell.SAMPLES.resolve(audio));
      append(whole.resolve("text"), "../" + audio + " " + String.join(" ", sentences(audio)));
    }
    aligned = shell.run("align", whole, "--output-dir", home.resolve("times"));
    Iterator<String> times = aligned.lines().iterator();
    for (String audio : AUDIO) {
      append(data.resolve("wav.scp"), audio + " " + Shell.SAMPLES.resolve(audio));
      double end = 0;
      for (String sentence : sentences(audio)) {
        double start = end;
        for (int left = Utterance.wordsOf(sentence).size(); left > 0; left--) {
          String[] fields = times.next().split(" ");
          end = Double.parseDouble(fields[2]) + Double.parseDouble(fields[3]) + 0.1;
        }
        append(data.resolve("segments"), audio + start + " " + audio + " " + start + " " + end);
        append(data.resolve("text"), audio + start + " " + sentence);
      }
    }
  }

  @Test
  void alignedWordsAreWhereTheRecogniserHearsThemAndTextGridsHaveNoHoles() throws IOException {
    List<String> heard =
        shell.run("transcribe", Shell.SAMPLES.resolve(AUDIO.get(0)), "--format=ctm").lines();
    String grid = Files.readString(home.resolve("times/..%2Flighthouse.mp3.TextGrid"));

    assertThat(aligned.status()).isZero();
    assertThat(startOf("blanket", aligned.lines()))
        .isCloseTo(startOf("blanket", heard), within(0.03));
    assertThat(Files.readString(home.resolve("times/phones.ctm")))
        .containsPattern(" B\n.* L\n.* AE\n.* NG\n.* K\n");
    assertThat(grid)
        .startsWith("File type = \"ooTextFile\"")
        .contains("text = \"blanket\"", "text = \"NG\"");
    Matcher joint =
        Pattern.compile("xmax = (\\S+)\n +text = .*\n +intervals .*\n +xmin = (\\S+)")
            .matcher(grid);
    assertThat(joint.results())
        .hasSizeGreaterThan(500)
        .allMatch(each -> each.group(1).equals(each.group(2)));
  }

  @Test
  void theSameSeedGivesTheSameSmallerModelWhichMceTakes() throws IOException {
    Shell.Result result = train(data, "first", "--mix=0", "--context=quinphone", "--cepstra=plp");
    train(data, "second", "--mix=0", "--context=quinphone", "--cepstra=plp");

    assertThat(String.join("\n", result.errors()))
        .contains("held-out log likelihood", "too little speech for the requested size");
    assertThat(GaussianModel.open(home.resolve("first")).id())
        .isEqualTo(GaussianModel.open(home.resolve("second")).id());
    assertThat(home.resolve("first/acoustic-work")).doesNotExist();
    assertThat(errors(data, "first")).isLessThan(0.1);
    Path model = home.resolve("first");
    assertThat(
            shell
                .run("train", "mce", data, "--model", model, "--out", model, "--iterations=1")
                .status())
        .isZero();
    shell
        .run("train", "adapt", data, "--model", model, "--out", model)
        .failedWith("cannot be adapted");
  }

  @Test
  void anotherAlphabetIsLearntFromNothingAndItsUnknownWordsAreFound() throws IOException {
    Path foreign = copy("foreign");
    // The text lacks the word that is searched for, and has its two halves.
    Files.write(
        foreign.resolve("text"),
        Files.readAllLines(data.resolve("text")).stream()
            .map(
                line ->
                    line.split(" ", 2)[0]
                        + " "
                        + cyrillic(line.split(" ", 2)[1].replace("blanket", "blan ket")))
            .toList());

    train(foreign, "letters", "--letters");

    assertThat(errors(foreign, "letters")).isLessThan(0.3);
    Shell.Result found =
        shell.run(
            "search",
            cyrillic("blanket").toUpperCase(Locale.ROOT),
            Shell.SAMPLES.resolve(AUDIO.get(0)),
            "--model",
            home.resolve("letters"),
            "--min-score=0.05");
    assertThat(found.lines()).first().asString().contains(cyrillic("blan ket"));
  }

  @Test
  void silenceWrongTextAndUnknownWordsAreCountedAndDoNoHarm() throws IOException {
    Path faulty = copy("faulty");
    var format = new AudioFormat(8000, 16, 1, true, false);
    AudioSystem.write(
        new AudioInputStream(new ByteArrayInputStream(new byte[48_000]), format, 24_000),
        AudioFileFormat.Type.WAVE,
        faulty.resolve("quiet.wav").toFile());
    append(
        faulty.resolve("wav.scp"),
        "quiet quiet.wav\ncall " + Shell.SAMPLES.resolve("support-call.flac"));
    append(faulty.resolve("segments"), "a quiet 0 3\nb call 0 2\nc call 2 4");
    append(faulty.resolve("text"), "a zorblat\nb " + "nothing of the kind ".repeat(9) + "\nc 東京");

    Shell.Result result = train(faulty, "hardy", "--mix=0");

    assertThat(String.join("\n", result.errors()))
        .contains(
            "left out 3 that could not be aligned",
            "are left out, such as: 東京",
            "not in the training speech");
    assertThat(Files.readString(home.resolve("hardy/guessed-words.dict"))).contains("zorblat Z ");
    assertThat(errors(data, "hardy")).isLessThan(0.1);
  }

  @Test
  void distinctiveFeaturesForEachGenderMakeAModelThatHears() throws IOException {
    Path table =
        Files.writeString(home.resolve("table"), "nasal M N NG\nstrident,S,Z,SH\nlow AA AE\n");

    Shell.Result result =
        train(
            data,
            "features",
            "--mix=0",
            "--distinctive=2",
            "--feature-table",
            table,
            "--genders=all");

    assertThat(String.join("\n", result.errors()))
        .containsPattern("the first 2 are kept: \\w+ 0.[1-9]")
        .contains("higher voices, pass 2");
    assertThat(errors(data, "features")).isLessThan(0.15);
  }

  @Test
  void aRecipeThatIsRunAgainTakesNoStepTwice() throws IOException {
    Object[] recipe = {
      "recipe",
      "encoders",
      data,
      data,
      "--output-dir",
      home.resolve("recipe"),
      "--mix=0",
      "--only=md,mmi_ss"
    };

    Shell.Result first = shell.run(recipe);
    Shell.Result again = shell.run(recipe);

    assertThat(first.lines())
        .hasSize(4)
        .last()
        .asString()
        .startsWith("| mmi_ss | ")
        .contains("| 15.2 |");
    assertThat(again.out()).isEqualTo(first.out());
    assertThat(first.errors())
        .anyMatch(line -> line.contains("flat start, pass"))
        .anyMatch(line -> line.contains("training the encoder"));
    assertThat(again.errors())
        .noneMatch(
            line -> line.contains("flat start, pass") || line.contains("training the encoder"));
    assertThat(errors(data, "recipe/mmi_ss")).isLessThan(0.3);
  }

  @Test
  void detectorsAreTrainedIntoAModelThatStillHearsAndMatches() throws IOException {
    Path model = home.resolve("detectors");
    assertThat(shell.run("model", "build", data, "--out", model).status()).isZero();
    for (String kind : List.of("units", "direct", "crf")) {
      Shell.Result result =
          shell.run("train", kind, data, "--model", model, "--out", model, "--unit-stream");
      assertThat(result.errors()).last().asString().contains("wrote the model");
      assertThat(model.resolve("search/" + kind + ".gz")).exists();
    }
    Path clip = Files.write(home.resolve("clip.opus"), AudioEncoder.opus(saidAt("blanket")));

    assertThat(errors(data, "detectors")).isLessThan(0.1);
    assertThat(model.resolve("detector-work")).doesNotExist();
    assertThat(shell.run("match", clip, "basket", "Blanket", "banquet", "--model", model).lines())
        .hasSize(3)
        .first()
        .asString()
        .endsWith(" Blanket");
    shell.run("match", clip).failedWith("no entries");
    shell.run("match", Shell.SAMPLES.resolve(AUDIO.get(0)), "yes").failedWith("over 20 s");
    assertThat(
            shell
                .run(
                    "search",
                    "--like",
                    clip,
                    Shell.SAMPLES.resolve(AUDIO.get(0)),
                    "--data",
                    home.resolve("like"))
                .lines())
        .first()
        .asString()
        .containsPattern(
            "lighthouse.mp3:0:%d.* keeper".formatted((int) startOf("blanket", aligned.lines())));
  }

  private static short[] saidAt(String word) {
    int start = (int) (16_000 * startOf(word, aligned.lines()));
    return Arrays.copyOfRange(
        new Recording("", Shell.SAMPLES.resolve(AUDIO.get(0)), List.of()).samples(),
        start,
        start + 8000);
  }

  @Test
  void templatesNeedFortyExamplesAndThenServeTheirWord() throws IOException {
    Path model = home.resolve("templates");
    shell
        .run("train", "templates", data, "--out", model, "--word=Lighthouse")
        .failedWith("said 3 times", "need 40");

    assertThat(shell.run("train", "templates", data, "--out", model).status()).isZero();

    assertThat(WordDetectors.of(GaussianModel.open(model)).byWord()).containsOnlyKeys("the");
  }

  @Test
  void choicesThatDoNotGoTogetherAreRefusedAtOnce() {
    Path out = home.resolve("refused");
    shell
        .run("train", "acoustic", data, "--out", out, "--encoder=mmi", "--distinctive=4")
        .failedWith("leave out --distinctive");
    shell
        .run("train", "acoustic", data, "--out", out, "--states=0")
        .failedWith("--states must be between");
    shell
        .run("recipe", "distinctive", data, data, "--output-dir", out)
        .failedWith("add --noise FILE");
  }

  private static Shell.Result train(Path speech, String name, Object... options) {
    Shell.Result result =
        shell.run(
            Stream.concat(
                    Stream.of("train", "acoustic", speech, "--out", home.resolve(name)),
                    Stream.of(options))
                .toArray());
    assertThat(result.errors()).last().asString().contains("wrote the model");
    return result;
  }

  private static double errors(Path speech, String model) throws IOException {
    String json = shell.run("eval", speech, "--model", home.resolve(model), "--json").out();
    return new ObjectMapper().readTree(json).findValue("rate").asDouble();
  }

  private static double startOf(String word, List<String> ctm) {
    return Double.parseDouble(
        ctm.stream()
            .map(line -> line.split(" "))
            .filter(fields -> fields[4].equals(word))
            .findFirst()
            .orElseThrow()[2]);
  }

  private static String cyrillic(String text) {
    return Pattern.compile("[a-z]")
        .matcher(text.toLowerCase(Locale.ROOT))
        .replaceAll(
            letter ->
                String.valueOf(
                    "абцдёфгхижклмнопщрстувшчйз".charAt(letter.group().charAt(0) - 'a')));
  }

  private static List<String> sentences(String audio) throws IOException {
    return Files.readAllLines(Shell.SAMPLES.resolve(audio.replaceAll("\\..*", ".txt")));
  }

  private static Path copy(String name) throws IOException {
    Path copy = Files.createDirectory(home.resolve(name));
    for (String file : List.of("wav.scp", "segments", "text")) {
      Files.copy(data.resolve(file), copy.resolve(file));
    }
    return copy;
  }

  private static void append(Path file, String line) throws IOException {
    Files.writeString(file, line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }
}
