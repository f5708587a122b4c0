package io.earshot.speech.gaussian;

import io.earshot.language.text.Lazy;
import io.earshot.speech.gaussian.graph.Graph;
import io.earshot.speech.gaussian.graph.GraphFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps compiled graphs in a folder. A cache that is damaged or read-only only costs time. */
public record GraphCache(Path folder) {
  private static final Logger LOG = LoggerFactory.getLogger(GraphCache.class);

  /** The one in the user's folder for caches, or in {@code EARSHOT_CACHE}. */
  public static GraphCache standard() {
    String own = System.getenv().getOrDefault("EARSHOT_CACHE", "");
    String shared = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    if (!own.isEmpty()) {
      return new GraphCache(Path.of(own));
    }
    return new GraphCache(
        (shared.isEmpty() ? Path.of(home, ".cache") : Path.of(shared)).resolve("earshot"));
  }

  /** The graph with this key, which is compiled now if it is not there. */
  public Graph get(String key, Lazy.Loader<Graph> compiler) throws IOException {
    Path file = folder.resolve(key + "-v" + GraphFile.VERSION + ".graph");
    if (Files.exists(file)) {
      try {
        return GraphFile.read(file);
      } catch (IOException e) {
        LOG.warn("Compiling the graph again: {}", e.getMessage());
      }
    }
    Graph graph = compiler.load();
    try {
      store(graph, file);
    } catch (IOException e) {
      LOG.warn(
          "Cannot keep the compiled graph in {}: set EARSHOT_CACHE to a writable folder", folder);
    }
    return graph;
  }

  private void store(Graph graph, Path file) throws IOException {
    Path partial = Files.createTempFile(Files.createDirectories(folder), "compiling", ".partial");
    try {
      GraphFile.write(graph, partial);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
