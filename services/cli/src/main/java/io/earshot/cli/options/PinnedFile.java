package io.earshot.cli.options;

import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.Proxies;
import io.earshot.client.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.apache.commons.codec.digest.DigestUtils;

/** A download with a known size and checksum, which resumes where it broke off. */
public record PinnedFile(long size, String sha256) {
  /** Give up after this many attempts in a row without progress. */
  private static final int PATIENCE = 3;

  private static final int PARTIAL_CONTENT = 206;
  private static final int BLOCK = 1 << 20;

  boolean matches(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return Files.size(file) == size && DigestUtils.sha256Hex(in).equals(sha256);
    }
  }

  public void fetch(URI address, Path file, Map<String, String> environment, Terminal terminal)
      throws IOException {
    String name = String.valueOf(file.getFileName());
    OkHttpClient client =
        Proxies.applyTo(new OkHttpClient.Builder(), environment)
            .readTimeout(Duration.ofMinutes(5))
            .build();
    try (var out = new RandomAccessFile(file.toFile(), "rw")) {
      long furthest = out.length();
      for (int inVain = 0; out.length() < size; ) {
        String fault = "it ended early";
        try {
          fetchRest(client, address, out, terminal);
        } catch (IOException e) {
          fault = e.toString();
        }
        inVain = out.length() > furthest ? 0 : inVain + 1;
        furthest = Math.max(furthest, out.length());
        if (inVain == PATIENCE) {
          throw new UserError(
              "%s cannot be fetched from %s (%s); check the network, HF_ENDPOINT and HTTPS_PROXY, and run this again to go on. Without a network, use 'earshot model pull --from-folder DIR', or the bundled --model cmu-en-us"
                  .formatted(name, address.getHost(), fault));
        }
      }
    } finally {
      terminal.clearStatus();
      client.connectionPool().evictAll();
    }
    if (!matches(file)) {
      Files.delete(file);
      throw new UserError(
          "%s from %s has the wrong checksum, and was deleted; run this again, or check HF_ENDPOINT"
              .formatted(name, address.getHost()));
    }
  }

  private void fetchRest(OkHttpClient client, URI address, RandomAccessFile out, Terminal terminal)
      throws IOException {
    Request request =
        new Request.Builder()
            .url(address.toString())
            .header("Range", "bytes=" + out.length() + "-")
            .build();
    try (Response response = client.newCall(request).execute()) {
      if (!response.isSuccessful()) {
        throw new IOException("status " + response.code());
      }
      out.setLength(response.code() == PARTIAL_CONTENT ? out.length() : 0);
      out.seek(out.length());
      InputStream in = response.body().byteStream();
      byte[] block = new byte[BLOCK];
      for (int count; out.length() < size && (count = in.read(block)) >= 0; ) {
        long before = out.length();
        out.write(block, 0, count);
        show(before, before + count, terminal);
      }
    }
  }

  private void show(long before, long now, Terminal terminal) {
    if (size < BLOCK) {
      return;
    }
    String text = "%d of %d MB".formatted(now / 1_000_000, size / 1_000_000);
    if (terminal.isInteractive() && now / BLOCK > before / BLOCK) {
      terminal.showStatus(ProgressBar.bar((double) now / size) + text);
    } else if (!terminal.isInteractive() && 4 * now / size > 4 * before / size) {
      terminal.note(text);
    }
  }
}
