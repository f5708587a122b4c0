package io.earshot.server.access;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.kafka.DurableFiles;
import io.earshot.server.http.Json;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The file of API keys, in format 1. A server that has one asks every caller for a key.
 *
 * <pre>{"format": 1, "keys": [{"name", "sha256", "scopes": […], "labels": {…}, "rate"}, …]}</pre>
 */
public record KeyFile(Path path) {
  private static final int FORMAT = 1;
  private static final int MAX_KEYS = 10_000;

  /** A field that is misspelt must not leave a key without its limits. */
  private static final ObjectMapper STRICT =
      Json.MAPPER
          .copy()
          .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

  private record Content(int format, List<ApiKey> keys) {
    Content {
      keys = List.copyOf(keys);
    }
  }

  /** The file of a data folder. */
  public static KeyFile in(Path data) {
    return new KeyFile(data.resolve("keys.json"));
  }

  /** The keys; none if there is no file. */
  public List<ApiKey> read() throws IOException {
    try {
      JsonNode tree = STRICT.readTree(Files.readAllBytes(path));
      if (tree.path("format").asInt() > FORMAT) {
        throw new IOException(path + " was written by a newer Earshot; upgrade this one");
      }
      return STRICT.treeToValue(tree.requireNonNull(), Content.class).keys;
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (JacksonException | IllegalArgumentException e) {
      throw new IOException(
          path + " is damaged; restore it, or remove it and make the keys again", e);
    }
  }

  /** Adds a key, and returns its secret, which is stored nowhere. */
  public String add(String name, Set<KeyScope> scopes, Map<String, String> labels, int rate)
      throws IOException {
    String secret = ApiKey.newSecret();
    var key = new ApiKey(name, ApiKey.hashOf(secret), scopes, labels, rate);
    change(
        keys -> {
          if (keys.stream().anyMatch(other -> other.name().equals(name))) {
            throw new IllegalArgumentException("another key has this name; remove it first");
          } else if (keys.size() >= MAX_KEYS) {
            throw new IllegalArgumentException(
                "there may be at most " + MAX_KEYS + " keys; remove one");
          }
          keys.add(key);
        });
    return secret;
  }

  /** Removes a key. An empty file is kept, since without one the server would ask for no key. */
  public void remove(String name) throws IOException {
    change(
        keys -> {
          if (!keys.removeIf(key -> key.name().equals(name))) {
            throw new IllegalArgumentException(
                "no key has this name; list the keys to see their names");
          }
        });
  }

  private void change(Consumer<List<ApiKey>> change) throws IOException {
    Path lock = path.toAbsolutePath().resolveSibling(path.getFileName() + ".lock");
    if (!Files.isDirectory(Objects.requireNonNull(lock.getParent()))) {
      Files.createDirectories(
          lock.getParent(),
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }
    try (FileChannel turn =
        FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      turn.lock();
      List<ApiKey> keys = new ArrayList<>(read());
      change.accept(keys);
      DurableFiles.write(
          path,
          STRICT.writerWithDefaultPrettyPrinter().writeValueAsBytes(new Content(FORMAT, keys)));
    }
  }
}
