package io.earshot.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.cli.terminal.Terminal;
import io.earshot.client.RecordingSummary;
import io.earshot.client.ServerClient;
import io.earshot.client.StoredRecordings;
import io.earshot.client.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Names recordings after where they came from, so that the same source always gets the same id and
 * no other source gets it. A file's id is its real path, a URL's is the URL, and a pipe, which has
 * no lasting name, is named after its content.
 */
public final class RecordingIds {
  private static final int MAX_BYTES = 1024;
  private static final int KEPT_CHARACTERS = 200;
  private static final int HASH_DIGITS = 16;

  private RecordingIds() {}

  /** What paths start with in ids: on a remote server, another machine's file may have the same. */
  public static String pathPrefix(ServerClient server) throws IOException {
    return server.isOnThisMachine() ? "" : InetAddress.getLocalHost().getHostName() + ":";
  }

  public static String of(Input input, String sha256, String pathPrefix) {
    if (input instanceof Input.File file) {
      return of(file.realPath(), pathPrefix);
    }
    if (input instanceof Input.TranscriptFile file) {
      return of(file.realPath(), pathPrefix);
    }
    if (input instanceof Input.Part part) {
      String name = of(part.whole(), sha256, pathPrefix) + "#" + part.recording();
      return acceptable(name, name);
    }
    if (input instanceof Input.Url url) {
      URI address = url.address();
      String query = address.getRawQuery() == null ? "" : "?" + shortHash(address.getRawQuery());
      return acceptable(url.name() + query, url.name() + query);
    }
    return "stdin-" + sha256.substring(0, HASH_DIGITS);
  }

  public static String of(Path path, String pathPrefix) {
    // The URI tells apart names that are not valid UTF-8, which all read alike as text.
    return acceptable(pathPrefix + path, pathPrefix + path.toUri());
  }

  /** The recording that has this id, or whose file has this path. */
  public static RecordingSummary find(String name, ServerClient client) throws IOException {
    if (name.isEmpty()) {
      throw new UserError("a recording's name is empty; give its id or its file");
    }
    Path file =
        Files.exists(Path.of(name))
            ? Path.of(name).toRealPath()
            : Path.of(name).toAbsolutePath().normalize();
    String location = of(file, pathPrefix(client));
    Map<String, RecordingSummary> known =
        new StoredRecordings(client).lookUp(List.of(name, location), List.of()).recordings();
    return Optional.ofNullable(name.equals(location) ? null : known.get(name))
        .or(
            () ->
                known.values().stream().filter(one -> one.location().equals(location)).findFirst())
        .or(() -> Optional.ofNullable(known.get(location)))
        .orElseThrow(
            () ->
                new UserError(name + " is no recording; 'earshot recordings list' has their ids"));
  }

  public static String sha256(Path file) throws IOException {
    MessageDigest digest = newDigest();
    try (InputStream bytes = new DigestInputStream(Files.newInputStream(file), digest)) {
      bytes.transferTo(OutputStream.nullOutputStream());
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** The name if it is a valid id; otherwise its end, with a hash to keep it unique. */
  private static String acceptable(String name, String exactName) {
    String shown = Terminal.printable(name);
    if (!shown.contains("\uFFFD") && shown.getBytes(UTF_8).length <= MAX_BYTES) {
      return name;
    }
    int surplus = Math.max(0, shown.codePointCount(0, shown.length()) - KEPT_CHARACTERS);
    return shown.substring(shown.offsetByCodePoints(0, surplus)) + "#" + shortHash(exactName);
  }

  private static String shortHash(String text) {
    return HexFormat.of().formatHex(newDigest().digest(text.getBytes(UTF_8)), 0, HASH_DIGITS / 2);
  }

  private static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
