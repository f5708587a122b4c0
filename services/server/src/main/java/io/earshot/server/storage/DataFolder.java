package io.earshot.server.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.DurableFiles;
import io.earshot.kafka.StartException;
import io.earshot.net.Credentials;
import io.earshot.net.Tls;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * The folder in which a process keeps everything, and which only one process may use at a time.
 * Only its owner can enter it.
 *
 * <pre>
 * earshot.json   {"format": 1, "instance": the name that the process has in Kafka}
 * earshot.lock   locked by the process
 * server.json    {"url", "kafka", "schema_registry", "topic_prefix", perhaps "certificate"}, while
 *                it is ready
 * server.key     an admin key, while it is ready; only the folder's owner can read it
 * keys.json      the {@code KeyFile}, if keys are asked for
 * audit/         the {@code AuditLog}
 * kafka/         the embedded broker's logs
 * models/ID/     copies of the models that were sent to the system
 * schemas.json   the embedded registry's schemas
 * secrets.key    the {@code SecretsKey} for the embedded broker's topics
 * state/CLUSTER/ the stages' stores, which can be rebuilt from that cluster's changelogs
 * uploads/       files that are being cut into chunks
 * </pre>
 */
public final class DataFolder implements AutoCloseable {
  /** A subfolder that exists while a {@link Backup} is being restored. */
  static final String RESTORING = "restoring";

  private static final int FORMAT = 1;
  private static final String IDENTITY = "earshot.json";
  private static final String LOCK = "earshot.lock";
  private static final String SERVER = "server.json";
  private static final String SERVER_KEY = "server.key";
  private static final long POLL_NANOS = Duration.ofMillis(50).toNanos();
  private static final int LOCK_ATTEMPTS = 4;
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * Closing any channel on a file drops all of a process's locks on it, so ours are never probed.
   */
  private static final Set<Path> HELD = new HashSet<>();

  private final Path path;
  private final FileChannel lock;

  private DataFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /**
   * The URL of the server that holds the folder, if one does. Waits while one is starting or
   * stopping.
   */
  public static Optional<URI> serverOf(Path folder) {
    try {
      while (Files.exists(folder.resolve(LOCK))) {
        synchronized (HELD) {
          try (FileChannel free = tryLock(folder.toRealPath())) {
            if (free != null) {
              break;
            }
          }
        }
        Optional<URI> url = publishedUrl(folder);
        if (url.isPresent()) {
          return url;
        }
        LockSupport.parkNanos(POLL_NANOS);
      }
      return Optional.empty();
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  /** The key and the certificate of the folder's server, as far as this user may read them. */
  public static Credentials credentialsOf(Path folder) {
    SSLContext trust = null;
    try {
      JsonNode certificate = JSON.readTree(folder.resolve(SERVER).toFile()).get("certificate");
      trust = certificate == null ? null : Tls.pinnedTo(certificate.asText());
      return new Credentials(Files.readString(folder.resolve(SERVER_KEY)), trust);
    } catch (IOException e) {
      return new Credentials(null, trust);
    }
  }

  /** The Kafka and the Schema Registry of the server that holds the folder, if one does. */
  public static Optional<Cluster> clusterOf(Path folder) throws IOException {
    if (serverOf(folder).isEmpty()) {
      return Optional.empty();
    }
    JsonNode server = JSON.readTree(folder.resolve(SERVER).toFile());
    return Optional.of(
        new Cluster(
            server.path("kafka").asText(),
            server.path("schema_registry").asText(),
            Cluster.DEFAULT_SERDE,
            Map.of(Cluster.PREFIX, server.path("topic_prefix").asText())));
  }

  /** Locks the folder, creating it if it is missing. */
  public static DataFolder lock(Path folder) {
    try {
      Path path =
          Files.isDirectory(folder)
              ? folder.toRealPath()
              : Files.createDirectories(folder).toRealPath();
      // A command that is looking for a server holds the lock for a moment.
      for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
        synchronized (HELD) {
          FileChannel lock = tryLock(path);
          if (lock != null) {
            Files.deleteIfExists(path.resolve(SERVER));
            OwnerOnly.restrict(path);
            HELD.add(path);
            return new DataFolder(path, lock);
          }
        }
        LockSupport.parkNanos(POLL_NANOS);
      }
      throw new StartException(
          "the data folder %s is in use by another Earshot%s; stop that one, or choose another folder with --data"
              .formatted(folder, publishedUrl(path).map(url -> " at " + url).orElse("")));
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  /** The name that this folder's process has in Kafka. A folder of a newer format is refused. */
  public String instance() throws IOException {
    if (Files.exists(path.resolve(RESTORING))) {
      throw new StartException(
          "a restore into " + path + " has not finished; empty the folder, and restore again");
    }
    Path file = path.resolve(IDENTITY);
    if (!Files.exists(file)) {
      DurableFiles.write(
          file, JSON.writeValueAsBytes(Map.of("format", FORMAT, "instance", UUID.randomUUID())));
    }
    JsonNode identity = JSON.readTree(file.toFile());
    if (identity.path("format").asInt() > FORMAT) {
      throw new StartException(
          "the data folder "
              + path
              + " was written by a newer Earshot; upgrade this one, or choose another --data");
    }
    if (!identity.hasNonNull("instance")) {
      throw new IOException(IDENTITY + " is damaged");
    }
    return identity.path("instance").asText();
  }

  public Path brokerLogs() {
    return path.resolve("kafka");
  }

  public Path schemas() {
    return path.resolve("schemas.json");
  }

  /** The file of the key for secrets, which is made at the first call. */
  public Path secretsKey() throws IOException {
    Path file = path.resolve("secrets.key");
    if (!Files.exists(file)) {
      byte[] key = new byte[32];
      new SecureRandom().nextBytes(key);
      // The draft is made first, so that it has a temporary file's mode from its first byte.
      Files.move(
          Files.createTempFile(path, "secrets.key", ".new"),
          path.resolve("secrets.key.new"),
          StandardCopyOption.REPLACE_EXISTING);
      DurableFiles.write(file, HexFormat.of().formatHex(key).getBytes(UTF_8));
    }
    return file;
  }

  public Path state(String clusterId) {
    return path.resolve("state").resolve(URLEncoder.encode(clusterId, UTF_8));
  }

  public Path models() {
    return path.resolve("models");
  }

  public Path uploads() {
    return path.resolve("uploads");
  }

  /** Tells commands and producers where this folder's server is. */
  public void publish(URI url, Cluster cluster, String ownerSecret, @Nullable String certificate)
      throws IOException {
    // A temporary file is made readable by its owner alone.
    Path key = Files.writeString(Files.createTempFile(path, SERVER_KEY, ".new"), ownerSecret);
    Files.move(key, path.resolve(SERVER_KEY), StandardCopyOption.ATOMIC_MOVE);
    ObjectNode server =
        JSON.createObjectNode()
            .put("url", url.toString())
            .put("kafka", cluster.kafka())
            .put("schema_registry", cluster.schemaRegistry())
            .put("topic_prefix", cluster.prefix());
    Optional.ofNullable(certificate).ifPresent(text -> server.put("certificate", text));
    DurableFiles.write(path.resolve(SERVER), JSON.writeValueAsBytes(server));
    OwnerOnly.restrict(path);
  }

  public void unpublish() throws IOException {
    Files.deleteIfExists(path.resolve(SERVER));
    Files.deleteIfExists(path.resolve(SERVER_KEY));
  }

  @Override
  public void close() throws IOException {
    synchronized (HELD) {
      lock.close();
      HELD.remove(path);
    }
  }

  public static StartException unusable(Path folder, IOException cause) {
    String why = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    if (cause instanceof AccessDeniedException) {
      why = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      why = "a file is in the way";
    }
    return new StartException(
        "the data folder %s cannot be used (%s); choose another with --data".formatted(folder, why),
        cause);
  }

  private static @Nullable FileChannel tryLock(Path path) throws IOException {
    if (HELD.contains(path)) {
      return null;
    }
    FileChannel channel =
        FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      return null;
    }
    return channel;
  }

  private static Optional<URI> publishedUrl(Path folder) throws IOException {
    try {
      return Optional.of(
          URI.create(
              JSON.readTree(Files.readAllBytes(folder.resolve(SERVER))).path("url").asText()));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }
}
