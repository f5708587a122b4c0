package io.earshot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.speech.Preset;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types the commands of the guide "Audit calls", on four calls cut from the synthesised sample. */
class AuditGuideTest {
  private static final Path GUIDE = Shell.SAMPLES.resolveSibling("docs/guides/audit-calls.md");
  private static final Pattern ARGUMENT = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");

  @TempDir private Path home;

  @Test
  void theGuideLeadsFromAFolderAndASpreadsheetToRatesAndAnExport() throws IOException {
    String guide = Files.readString(GUIDE);
    Files.writeString(home.resolve("calls.csv"), blocks(guide, "csv").get(0));
    Path calls = Files.createDirectory(home.resolve("calls"));
    // The agent gives the notice in the sample's first seconds, on its left channel.
    writeCall(calls.resolve("0001.wav"), 0, 0);
    writeCall(calls.resolve("0002.wav"), 0, 1);
    writeCall(calls.resolve("0003.wav"), 12, 0);
    writeCall(calls.resolve("0004.wav"), 14, 0);
    Map<String, Shell.Result> results = new HashMap<>();

    try (Server server =
        Server.start(
            ServerSettings.temporary(home.resolve("data"), Preset.DEFAULT, Path.of("cmu-en-us")))) {
      var shell =
          new Shell(home).export("EARSHOT_SERVER", server.url()).export("EARSHOT_TIME_ZONE", "UTC");
      for (String line : String.join("", blocks(guide, "sh")).lines().toList()) {
        List<String> arguments = argumentsOf(line);
        Shell.Result result = shell.run(arguments.toArray());
        assertThat(result.status()).as("%s: %s", line, result.errors()).isZero();
        results.put(arguments.get(1), result);
      }
    }

    assertThat(results.get("rates").out()).isEqualTo(blocks(guide, "text").get(0));
    assertThat(results.get("calls").lines()).singleElement().asString().contains("0003.wav");
    assertThat(results.get("calls").errors())
        .singleElement()
        .asString()
        .contains("undecided", "0004.wav");
    List<CSVRecord> rows =
        CSVFormat.RFC4180
            .builder()
            .setHeader()
            .get()
            .parse(new StringReader(results.get("export").out()))
            .getRecords();
    assertThat(rows)
        .extracting(row -> row.get("outcome"))
        .containsExactly("coverage", "no match", "no match", "match", "undecided");
    assertThat(rows.get(0).get("coverage_recordings")).isEqualTo("4");
    assertThat(rows.get(3).toMap())
        .containsEntry("label_agent", "Bob")
        .containsEntry(
            "sha256", DigestUtils.sha256Hex(Files.readAllBytes(calls.resolve("0003.wav"))))
        .containsEntry("note", "No notice in the whole call")
        .hasEntrySatisfying("model", model -> assertThat(model).startsWith("cmu-en-us"));
  }

  private static List<String> blocks(String guide, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(guide)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** As a shell in the home folder would pass them, up to any redirection. */
  private List<String> argumentsOf(String line) {
    return ARGUMENT
        .matcher(line)
        .results()
        .skip(1)
        .map(
            word ->
                Stream.of(word.group(1), word.group(2), word.group(3))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow())
        .takeWhile(word -> !word.equals(">"))
        .map(
            word ->
                word.startsWith("calls") && !line.contains("rule calls")
                    ? home.resolve(word).toString()
                    : word)
        .toList();
  }

  /** Ten seconds of the sample, with its agent on the left (0) or the right (1). */
  private static void writeCall(Path file, int fromSecond, int agent) throws IOException {
    int frames = 10 * AudioReader.SAMPLE_RATE;
    ByteBuffer stereo = ByteBuffer.allocate(4 * frames).order(ByteOrder.LITTLE_ENDIAN);
    try (AudioReader reader =
        AudioReader.open(Shell.SAMPLES.resolve("support-call.flac"), ChannelMode.SPLIT)) {
      int skipped = 0;
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        short[] left = block.samples(agent);
        short[] right = block.samples(1 - agent);
        for (int i = 0; i < left.length && stereo.hasRemaining(); i++) {
          if (skipped++ >= fromSecond * AudioReader.SAMPLE_RATE) {
            stereo.putShort(left[i]).putShort(right[i]);
          }
        }
      }
    }
    var format = new AudioFormat(AudioReader.SAMPLE_RATE, 16, 2, true, false);
    AudioSystem.write(
        new AudioInputStream(new ByteArrayInputStream(stereo.array()), format, frames),
        AudioFileFormat.Type.WAVE,
        file.toFile());
  }
}
