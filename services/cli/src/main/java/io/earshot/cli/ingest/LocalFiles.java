package io.earshot.cli.ingest;

import io.earshot.cli.input.RecordingIds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says what has become of the files that recordings were made from. In doubt, a file is there. */
final class LocalFiles {
  private final String prefix;
  private final Map<String, String> hashes = new HashMap<>();

  /** {@code prefix} is what this machine's paths start with in ids. */
  LocalFiles(String prefix) {
    this.prefix = prefix;
  }

  /** Notes a file that the command has read. */
  void note(String location, String sha256) {
    hashes.put(location, sha256);
  }

  /** Whether the location is a path on this machine that no longer has these bytes. */
  boolean hasLost(String location, String sha256) {
    if (!hashes.containsKey(location)) {
      Path path = pathOf(location).orElse(null);
      if (path == null || !Files.isRegularFile(path)) {
        return isGone(location);
      }
      try {
        // An id never has a link in it, so that was left behind by a move.
        note(location, path.toRealPath().equals(path) ? RecordingIds.sha256(path) : "");
      } catch (IOException e) {
        return false;
      }
    }
    return !sha256.equals(hashes.get(location));
  }

  /** Whether the location is a path on this machine that certainly has no file. */
  boolean isGone(String location) {
    // The recordings of a CTM file are FILE#NAME.
    Stream<String> wholes =
        IntStream.range(0, location.length())
            .filter(at -> location.charAt(at) == '#')
            .mapToObj(at -> location.substring(0, at));
    return pathOf(location).filter(Files::notExists).isPresent()
        && wholes.flatMap(whole -> pathOf(whole).stream()).noneMatch(Files::isRegularFile);
  }

  /** Empty too for a name that is not UTF-8, whose id is not its path. */
  private Optional<Path> pathOf(String location) {
    return location.startsWith(prefix + "/") && !location.contains("\uFFFD")
        ? Optional.of(Path.of(location.substring(prefix.length())))
        : Optional.empty();
  }
}
