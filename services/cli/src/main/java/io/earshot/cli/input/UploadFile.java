package io.earshot.cli.input;

import io.earshot.audio.UnreadableAudioException;
import io.earshot.cli.terminal.Failures;
import io.earshot.cli.terminal.Terminal;
import io.earshot.speech.Segment;
import io.earshot.speech.transcript.TranscriptReader;
import io.earshot.speech.transcript.WrittenTranscript;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A recording whose bytes are in a file, where they can be hashed and sent more than once.
 *
 * @param seconds an estimate of its length, or 0
 */
public record UploadFile(Input input, Path file, double seconds, boolean isTranscript) {
  /** Copies pipes and URLs to temporary files, and reports the inputs that cannot be used. */
  public static List<UploadFile> prepare(List<Input> inputs, Terminal terminal) {
    return prepare(inputs, false, terminal);
  }

  /** With {@code transcripts}, pipes and URLs are read as transcripts whatever their names. */
  public static List<UploadFile> prepare(
      List<Input> inputs, boolean transcripts, Terminal terminal) {
    List<UploadFile> uploads = new ArrayList<>();
    for (Input input : inputs) {
      try {
        if (input instanceof Input.File file) {
          uploads.add(new UploadFile(input, file.path(), file.seconds(), false));
        } else if (input instanceof Input.TranscriptFile file) {
          uploads.addAll(ofTranscript(input, file.path()));
        } else {
          Path copy = copy(input, terminal);
          uploads.addAll(transcripts ? ofTranscript(input, copy) : ofEither(input, copy));
        }
      } catch (IOException e) {
        terminal.error(Failures.describe(input.name(), e));
      }
    }
    terminal.clearStatus();
    return uploads;
  }

  private static List<UploadFile> ofEither(Input input, Path file) throws IOException {
    try {
      return List.of(new UploadFile(input, file, Inputs.probeSeconds(file, input.name()), false));
    } catch (UnreadableAudioException e) {
      if (!TranscriptFiles.hasName(input.name())) {
        throw e;
      }
      return ofTranscript(input, file);
    }
  }

  /**
   * Each recording of a CTM file is uploaded separately, so that changing one leaves the others
   * alone.
   */
  private static List<UploadFile> ofTranscript(Input input, Path file) throws IOException {
    List<UploadFile> uploads = new ArrayList<>();
    for (WrittenTranscript written : TranscriptReader.read(file)) {
      double seconds = (double) written.end() / Segment.SAMPLE_RATE;
      if (written.name().isEmpty()) {
        uploads.add(new UploadFile(input, file, seconds, true));
      } else {
        Path lines = Files.write(temporaryFile(), written.source());
        uploads.add(
            new UploadFile(new Input.Part(input, written.name(), lines), lines, seconds, true));
      }
    }
    return uploads;
  }

  private static Path copy(Input input, Terminal terminal) throws IOException {
    terminal.showStatus("Reading " + Terminal.printable(input.stem()));
    Path copy = temporaryFile();
    try (InputStream bytes = input.bytes();
        OutputStream out = Files.newOutputStream(copy)) {
      bytes.transferTo(out);
    }
    return copy;
  }

  private static Path temporaryFile() throws IOException {
    Path file = Files.createTempFile("earshot-", ".upload");
    file.toFile().deleteOnExit();
    return file;
  }
}
