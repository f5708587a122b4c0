package io.earshot.server.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.archive.S3Store;
import io.earshot.audio.RawFormat;
import io.earshot.server.LiveSettings;
import io.earshot.server.Server;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Programs;
import io.earshot.server.testing.Seaweed;
import io.earshot.server.testing.TestSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ObjectVersion;

/** Clips from a folder and from S3. */
class ArchiveTest {
  private static final String CLIP = "/v1/recordings/a%2Fb/audio?start=2.5&end=6";

  @TempDir private Path folder;

  @Test
  void aFolderKeepsOpusThatIsServedInRangesAndDeletedWithItsRecording() throws Exception {
    try (Server server = start(null, null)) {
      var api = new Api(server.url());
      ingest(api);
      api.upload("call", Api.sample("support-call.flac"));
      api.awaitIndexed("call");
      Api.await("the files", () -> opusFiles() == 3);

      byte[] whole = assertClipIsRight(api);
      HttpResponse<byte[]> part = fetch(api, CLIP, "bytes=41-1000");
      assertThat(part.statusCode()).isEqualTo(206);
      assertThat(part.headers().firstValue("Content-Range"))
          .hasValue("bytes 41-1000/" + whole.length);
      assertThat(part.body()).isEqualTo(Arrays.copyOfRange(whole, 41, 1001));
      assertThat(fetch(api, CLIP, "bytes=-7").body())
          .isEqualTo(Arrays.copyOfRange(whole, whole.length - 7, whole.length));
      assertThat(fetch(api, CLIP, "bytes=" + whole.length + "-").statusCode()).isEqualTo(416);
      assertThat(fetch(api, "/v1/recordings/call/audio?channel=2", "").body())
          .hasSameSizeAs(fetch(api, "/v1/recordings/call/audio", "").body())
          .isNotEqualTo(fetch(api, "/v1/recordings/call/audio", "").body());
      api.get(CLIP + "&channel=2").assertProblem(400, "channel");
      api.get("/v1/recordings/call/audio?start=900")
          .assertProblem(400, "before the recording's end");

      api.delete("call");
      api.get("/v1/recordings/call/audio").assertProblem(404, "no recording");
      Api.await("the files to go", () -> opusFiles() == 1);
    }
  }

  @Test
  void switchedOffItKeepsNothingAndSaysSo() {
    try (Server server = start("off", null)) {
      var api = new Api(server.url());
      ingest(api);

      api.get(CLIP).assertProblem(404, "--archive off");
      assertThat(opusFiles()).isZero();
    }
  }

  @Test
  void audioWaitsForABucketThatIsDownAndIsThenServedFromIt() throws Exception {
    Path weed = Programs.require("weed");
    URI endpoint = URI.create("http://127.0.0.1:" + Programs.freePort());
    System.setProperty("aws.accessKeyId", "test");
    System.setProperty("aws.secretAccessKey", "testtest");
    Process store = null;
    try (Server server = start("s3://audio/of/tests", endpoint)) {
      var api = new Api(server.url());
      ingest(api);
      Api.await(
          "the fault to show",
          () -> api.get("/v1/status").json().path("obstacle").asText().contains("bucket audio"));

      store = Seaweed.start(weed, folder, endpoint);
      try (var bucket = new S3Store(URI.create("s3://audio/of"), endpoint)) {
        Supplier<JsonNode> obstacle = () -> api.get("/v1/status").json().path("obstacle");
        Api.await(() -> "the end of " + obstacle.get(), () -> obstacle.get().isNull());
        assertThat(bucket.list("tests/")).singleElement().asString().endsWith(".opus");
        assertClipIsRight(api);
        assertThat(opusFiles()).isZero();
      }
      assertNoVersionKeepsWhatIsErased(api, endpoint);
    } finally {
      Optional.ofNullable(store).ifPresent(process -> process.destroyForcibly().onExit().join());
    }
  }

  private static void assertNoVersionKeepsWhatIsErased(Api api, URI endpoint) {
    try (S3Client s3 =
        S3Client.builder()
            .httpClientBuilder(UrlConnectionHttpClient.builder())
            .region(Region.US_EAST_1)
            .endpointOverride(endpoint)
            .forcePathStyle(true)
            .build()) {
      s3.putBucketVersioning(
          put -> put.bucket("audio").versioningConfiguration(on -> on.status("Enabled")));
      Supplier<List<String>> versions =
          () ->
              s3.listObjectVersions(list -> list.bucket("audio")).versions().stream()
                  .filter(one -> one.key().endsWith(".opus"))
                  .map(ObjectVersion::eTag)
                  .toList();
      for (String range : List.of("start=1&end=2", "start=5&end=6")) {
        List<String> before = versions.get();
        assertThat(api.call("POST", "/v1/recordings/a%2Fb/erase?" + range, new byte[0]).status())
            .isLessThan(300);
        Api.await("the old version to go", () -> Collections.disjoint(versions.get(), before));
        assertThat(versions.get()).hasSize(1);
      }
      api.delete("a/b");
      Api.await("the last version to go", () -> versions.get().isEmpty());
    }
  }

  private Server start(String archive, URI endpoint) {
    return Server.start(
        TestSettings.embedded(folder.resolve("data"), 1)
            .withLive(LiveSettings.temporary(archive, endpoint)));
  }

  private static void ingest(Api api) {
    api.upload("a/b", Api.sample("lighthouse.mp3"));
    api.awaitIndexed("a/b");
  }

  /** A shift of a few samples would ruin the correlation. */
  private static byte[] assertClipIsRight(Api api) throws Exception {
    byte[] wav = fetch(api, CLIP, "").body();
    ShortBuffer clip =
        ByteBuffer.wrap(wav)
            .position(RawFormat.HEADER_BYTES)
            .slice()
            .order(ByteOrder.LITTLE_ENDIAN)
            .asShortBuffer();
    short[] source = Arrays.copyOfRange(Api.samples("lighthouse.mp3"), 40_000, 96_000);
    assertThat(clip.remaining()).isEqualTo(source.length);
    double signal =
        IntStream.range(0, source.length).mapToDouble(i -> Math.pow(source[i], 2)).sum();
    double error =
        IntStream.range(0, source.length)
            .mapToDouble(i -> Math.pow(source[i] - clip.get(i), 2))
            .sum();
    assertThat(error / signal).isLessThan(0.1);
    return wav;
  }

  private static HttpResponse<byte[]> fetch(Api api, String path, String range) throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create(api.url() + path)).header("Range", range).build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofByteArray());
  }

  private long opusFiles() {
    try (Stream<Path> files = Files.walk(folder.resolve("data"))) {
      return files.filter(file -> file.toString().endsWith(".opus")).count();
    } catch (IOException | UncheckedIOException changedMeanwhile) {
      return opusFiles();
    }
  }
}
