package io.earshot.models;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Records;
import io.earshot.kafka.TopicFollower;
import io.earshot.kafka.Topics;
import io.earshot.schemas.ModelPart;
import io.earshot.speech.model.ModelArchive;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * The models that have been uploaded. All are on a topic; those that this process needs are
 * unpacked in a folder.
 */
public final class ModelRepository {
  private static final int PART_BYTES = 512 << 10;

  private final Cluster cluster;
  private final Records records;
  private final Path folder;

  /** A loaded model takes some 200 MB, so the garbage collector may drop an unused one. */
  private final Cache<String, SpeechModel> opened = Caffeine.newBuilder().softValues().build();

  /** Takes over the folder, and deletes any temporary files that a killed process left. */
  public ModelRepository(Cluster cluster, Records records, Path folder) throws IOException {
    this.cluster = cluster;
    this.records = records;
    this.folder = folder;
    Utils.delete(scratch().toFile());
  }

  /**
   * The model with this id, fetched if need be; empty if it was never sent.
   *
   * @throws UncheckedIOException if it cannot be opened
   */
  public Optional<SpeechModel> find(String id) {
    // The id comes from a record, and becomes a folder's name.
    return id.matches("[\\w.-]{1,64}-\\p{XDigit}{8}")
        ? Optional.ofNullable(opened.get(id, this::open))
        : Optional.empty();
  }

  /** Lets a model be collected. It is opened again if it is asked for. */
  public void forget(SpeechModel model) {
    opened.invalidate(model.id());
  }

  /** A new, empty file that a restart removes. */
  Path newFile() throws IOException {
    return Files.createTempFile(Files.createDirectories(scratch()), "model", ".zip");
  }

  /** Unpacks an archive into the folder. */
  synchronized SpeechModel unpack(Path zip) throws IOException {
    SpeechModel model = ModelArchive.unpack(zip, folder);
    SpeechModel known = opened.asMap().putIfAbsent(model.id(), model);
    return known == null ? model : known;
  }

  /** Removes an unusable model, and returns the reason without this machine's paths. */
  synchronized String discard(SpeechModel model, @Nullable String reason) throws IOException {
    opened.invalidate(model.id());
    Path own = folder.resolve(model.id());
    Utils.delete(own.toFile());
    return String.valueOf(reason).replace(own + File.separator, "the archive's ");
  }

  /** Returns once all of the model is durable on the topic. */
  void publish(SpeechModel model, Producer<String, byte[]> producer)
      throws IOException, ExecutionException, InterruptedException {
    Path zip = newFile();
    try {
      ModelArchive.write(model, zip);
      long size = Files.size(zip);
      if (size > (long) ModelArchive.MAX_MEBIBYTES << 20) {
        throw new IllegalArgumentException(
            "it is over "
                + ModelArchive.MAX_MEBIBYTES
                + " MiB as a zip file; make the model smaller");
      }
      try (InputStream in = Files.newInputStream(zip)) {
        for (long offset = 0; offset < size; offset += PART_BYTES) {
          var bytes = ByteBuffer.wrap(in.readNBytes(PART_BYTES));
          byte[] value =
              records.write(Topics.MODELS, new ModelPart(model.id(), offset, size, bytes));
          String key = model.id() + "/" + offset / PART_BYTES;
          producer.send(new ProducerRecord<>(Topics.MODELS, 0, key, value)).get();
        }
      }
    } finally {
      Files.delete(zip);
    }
  }

  private @Nullable SpeechModel open(String id) {
    try {
      if (!isWhole(id) && !fetch(id)) {
        return null;
      }
      return SpeechModels.open(folder.resolve(id));
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** The id includes a checksum of the files, so a damaged or truncated copy does not match. */
  private boolean isWhole(String id) {
    try {
      return SpeechModels.open(folder.resolve(id)).id().equals(id);
    } catch (IOException e) {
      return false;
    }
  }

  private boolean fetch(String id) throws IOException {
    Path zip = newFile();
    try {
      if (!download(id, zip)) {
        return false;
      }
      Utils.delete(folder.resolve(id).toFile());
      return ModelArchive.unpack(zip, folder).id().equals(id);
    } finally {
      Files.delete(zip);
    }
  }

  private boolean download(String id, Path zip) throws IOException {
    try (FileChannel file = FileChannel.open(zip, StandardOpenOption.WRITE);
        var parts =
            new TopicFollower(
                cluster,
                Topics.MODELS,
                record -> {
                  if (String.valueOf(record.key()).startsWith(id + "/")) {
                    put(records.read(record, ModelPart.class), file);
                  }
                })) {
      parts.catchUp();
    }
    return Files.size(zip) > 0;
  }

  /** A model that was uploaded again may have another zipped size; the later parts win. */
  private static void put(ModelPart part, FileChannel file) {
    try {
      Utils.writeFully(file.position(part.getOffset()), part.getBytes());
      file.truncate(part.getSize());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path scratch() {
    return folder.resolve(".incoming");
  }
}
