package io.earshot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.earshot.cli.options.PinnedFile;
import io.earshot.cli.terminal.Terminal;
import io.earshot.speech.whisper.PublishedWhisper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Downloads from a mock hub on loopback, and models that must be refused. */
class PullTest {
  private static final String SAMPLE = Shell.SAMPLES.resolve("lighthouse.mp3").toString();
  private static final byte[] CONTENT = new byte[300_000];

  static {
    new Random(1).nextBytes(CONTENT);
  }

  private static final PinnedFile PINNED =
      new PinnedFile(CONTENT.length, DigestUtils.sha256Hex(CONTENT));

  @TempDir private Path folder;
  private final List<String> asked = new CopyOnWriteArrayList<>();
  private volatile int mostAtOnce = CONTENT.length;
  private volatile boolean knowsRanges = true;
  private HttpServer hub;

  @BeforeEach
  void start() throws IOException {
    System.setProperty("earshot.models", folder.resolve("models").toString());
    hub = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hub.createContext(
        "/",
        exchange -> {
          String range = exchange.getRequestHeaders().getFirst("Range");
          asked.add(exchange.getRequestURI() + " " + range);
          int from = knowsRanges ? Integer.parseInt(range.replaceAll("\\D", "")) : 0;
          exchange.sendResponseHeaders(knowsRanges ? 206 : 200, 0);
          exchange
              .getResponseBody()
              .write(CONTENT, from, Math.min(mostAtOnce, CONTENT.length - from));
          exchange.close();
        });
    hub.start();
  }

  @AfterEach
  void stop() {
    System.clearProperty("earshot.models");
    hub.stop(0);
  }

  @Test
  void aDownloadThatBreaksOffGoesOnFromThere() throws IOException {
    Files.write(folder.resolve("weights"), Arrays.copyOf(CONTENT, 1000));
    mostAtOnce = 150_000;

    assertThat(fetch(PINNED, address(), Map.of())).hasBinaryContent(CONTENT);
    assertThat(asked).containsExactly("/weights bytes=1000-", "/weights bytes=151000-");
  }

  @Test
  void aHubWithoutRangesIsReadFromTheStart() throws IOException {
    Files.write(folder.resolve("weights"), Arrays.copyOf(CONTENT, 1000));
    knowsRanges = false;

    assertThat(fetch(PINNED, address(), Map.of())).hasBinaryContent(CONTENT);
  }

  @Test
  void aHubThatStopsGivingIsGivenUpAndWhatCameIsKept() {
    knowsRanges = false;
    mostAtOnce = 500;

    assertThatThrownBy(() -> fetch(PINNED, address(), Map.of()))
        .hasMessageContaining("run this again to go on");
    assertThat(folder.resolve("weights")).hasSize(500);
  }

  @Test
  void aWrongChecksumIsRefusedByName() {
    assertThatThrownBy(() -> fetch(new PinnedFile(CONTENT.length, "0"), address(), Map.of()))
        .hasMessageContaining("weights from 127.0.0.1 has the wrong checksum");
    assertThat(folder.resolve("weights")).doesNotExist();
  }

  @Test
  void theProxyOfTheEnvironmentIsUsedUnlessTheHostIsExempt() throws IOException {
    String proxy = address().getAuthority();
    Files.delete(fetch(PINNED, address(), Map.of("HTTP_PROXY", proxy)));
    fetch(PINNED, address(), Map.of("http_proxy", proxy, "no_proxy", "a.test, 127.0.0.1"));

    assertThat(asked).containsExactly(address() + " bytes=0-", "/weights bytes=0-");
  }

  @Test
  void aFolderWithOtherFilesIsRefusedAndOfferedAsAModelOfItsOwn() throws IOException {
    assertFails("config.json is missing", "model", "pull", "--from-folder", folder.toString());
    Files.writeString(folder.resolve("config.json"), "{}");

    assertFails("--model " + folder, "model", "pull", "--from-folder", folder.toString());
    assertThat(PublishedWhisper.TINY.model().isInstalled()).isFalse();
    assertFails("model_type is not whisper", "transcribe", SAMPLE, "--model", withAllFiles());
  }

  @Test
  void theFirstUseFetchesAPinnedRevisionAndWithoutANetworkSaysWhatElseToDo() {
    knowsRanges = false;
    mostAtOnce = 0;
    Shell shell =
        Shell.withoutModel(folder).export("HF_ENDPOINT", "http://" + address().getAuthority());

    Shell.Result result = shell.run("transcribe", SAMPLE);

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.errors()).last().asString().contains("--from-folder", "--model cmu-en-us");
    assertThat(asked)
        .isNotEmpty()
        .allMatch(line -> line.matches("/openai/whisper-tiny/resolve/[0-9a-f]{40}/config.json .*"));
  }

  @Test
  void whatIsUnknownOrDamagedSaysHowToGetIt() throws IOException {
    assertFails("name whisper-tiny, whisper-base or whisper-small", "model", "pull", "whisper");

    Path manifest =
        Files.createDirectories(PublishedWhisper.SMALL.folder()).resolve("model.properties");
    Files.writeString(manifest, "version = 1");
    assertFails(
        "is damaged; run 'earshot model pull whisper-small'",
        "transcribe",
        SAMPLE,
        "--preset",
        "careful");
    Files.writeString(manifest, "version = 2");
    assertFails("upgrade Earshot", "transcribe", SAMPLE, "--preset", "careful");
  }

  private String withAllFiles() throws IOException {
    for (PublishedWhisper.Part part : PublishedWhisper.TINY.parts()) {
      Files.writeString(folder.resolve(part.name()), "{}");
    }
    return folder.toString();
  }

  private URI address() {
    return URI.create("http://127.0.0.1:" + hub.getAddress().getPort() + "/weights");
  }

  private Path fetch(PinnedFile pinned, URI from, Map<String, String> environment)
      throws IOException {
    pinned.fetch(
        from,
        folder.resolve("weights"),
        environment,
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            OutputStream.nullOutputStream(),
            environment,
            false));
    return folder.resolve("weights");
  }

  private void assertFails(String message, String... arguments) {
    Shell.withoutModel(folder).run((Object[]) arguments).failedWith(message);
  }
}
