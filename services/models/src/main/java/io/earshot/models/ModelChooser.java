package io.earshot.models;

import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.schemas.ModelChoice;
import io.earshot.speech.model.ModelArchive;
import io.earshot.speech.model.SpeechModel;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Adds and chooses models for the whole system. Choosing returns false if the choice is stored but
 * this process has not switched in time.
 *
 * @param check loads all of a model, and throws if any part is unusable
 */
public record ModelChooser(
    ModelRepository repository,
    ModelList list,
    ModelSwitch own,
    Consumer<SpeechModel> check,
    Producer<String, byte[]> producer,
    Records records) {
  private static final Duration TIMEOUT = Duration.ofSeconds(45);
  private static final long POLL_MILLIS = 15;

  /**
   * Checks a zipped model, sends it to all processes, and chooses it.
   *
   * @throws IllegalArgumentException naming the fault, if it is no usable model
   */
  public boolean use(InputStream archive)
      throws IOException, ExecutionException, InterruptedException {
    SpeechModel model = receive(archive);
    list.keep(model);
    return choose(model.id());
  }

  /** Checks a zipped model and sends it to all processes, without choosing it. */
  public SpeechModel add(InputStream archive)
      throws IOException, ExecutionException, InterruptedException {
    SpeechModel model = receive(archive);
    list.add(model);
    model.release();
    return model;
  }

  /**
   * Chooses a model that the system has.
   *
   * @throws IllegalArgumentException naming the fault, if it cannot be used here
   */
  public boolean use(SpeechModel model) throws ExecutionException, InterruptedException {
    try {
      check.accept(model);
    } catch (UncheckedIOException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
    return choose(model.id());
  }

  /** Switches each process back to the model that it was started with. */
  public boolean reset() throws ExecutionException, InterruptedException {
    return choose(null);
  }

  private SpeechModel receive(InputStream archive) throws IOException {
    Path zip = repository.newFile();
    try {
      save(archive, zip);
      return checked(zip);
    } finally {
      Files.delete(zip);
    }
  }

  private static void save(InputStream archive, Path zip) throws IOException {
    try (OutputStream out = Files.newOutputStream(zip)) {
      for (int mebibytes = 0; mebibytes < ModelArchive.MAX_MEBIBYTES; mebibytes++) {
        out.write(archive.readNBytes(1 << 20));
      }
    }
    if (archive.read() >= 0) {
      throw new IllegalArgumentException(
          "the archive is over " + ModelArchive.MAX_MEBIBYTES + " MiB; make the model smaller");
    }
  }

  private SpeechModel checked(Path zip) throws IOException {
    SpeechModel model;
    try {
      model = repository.unpack(zip);
    } catch (FileSystemException ours) {
      throw ours;
    } catch (IOException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
    try {
      check.accept(model);
      return model;
    } catch (UncheckedIOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(repository.discard(model, e.getMessage()), e);
    }
  }

  private boolean choose(@Nullable String id) throws ExecutionException, InterruptedException {
    byte[] value = records.write(Topics.MODEL_CHOICE, new ModelChoice(id));
    long offset =
        producer.send(new ProducerRecord<>(Topics.MODEL_CHOICE, 0, "model", value)).get().offset();
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!own.hasReached(offset) && System.nanoTime() - deadline < 0) {
      Thread.sleep(POLL_MILLIS);
    }
    return own.hasReached(offset);
  }
}
