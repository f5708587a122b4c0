package io.earshot.cli.search;

import static io.earshot.cli.Shell.SAMPLES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.earshot.cli.Shell;
import io.earshot.cli.Shell.Result;
import io.earshot.cli.terminal.CompilerFocus;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModels;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code search} and {@code ingest}, against a real server that they find through its folder. */
class SearchCommandTest {
  private static final Path STORY = SAMPLES.resolve("lighthouse.mp3");
  private static final Path NEWS = SAMPLES.resolve("morning-news.opus");
  private static final Path CALL = SAMPLES.resolve("support-call.flac");

  private static Server server;
  private static Shell shell;

  /** Files outlast their tests, or the next test's copies would count as moved. */
  @TempDir private static Path folders;

  private Path folder;

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory(folders, "test");
  }

  @BeforeAll
  static void serve(@TempDir Path home) {
    Path data = home.resolve("data");
    CompilerFocus.apply();
    server = Server.start(ServerSettings.temporary(data, Preset.DEFAULT, Path.of("cmu-en-us")));
    shell = new Shell(home).export("EARSHOT_DATA", data);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void hitsReadLikeGreps() {
    assertThat(shell.run("search", "washing machine", SAMPLES).succeeded().lines())
        .singleElement()
        .asString()
        .startsWith(CALL + ":")
        .matches(".*:0:10\\.\\d: [01]\\.\\d\\d \\[2] .*washing machine.*");
    assertThat(shell.run("search", "washing machine", "--server", server.url()).succeeded().out())
        .contains("support-call.flac:0:10.");
  }

  @Test
  void aHitIsMarkedListedAndTakenBack() throws IOException {
    String found = shell.run("search", "pocket watch", STORY, "--json").succeeded().out();
    String hit = new ObjectMapper().readTree(found).at("/hits/0/id").asText();

    shell.run("mark", "wrong", hit, "pocket watch").succeeded();

    Result hidden = shell.run("search", "Pocket Watch", STORY);
    assertThat(hidden.status()).isEqualTo(1);
    assertThat(hidden.errors()).anyMatch(line -> line.contains("marked wrong: 1"));
    assertThat(shell.run("mark", "list").lines())
        .singleElement()
        .asString()
        .startsWith(hit + " wrong ");
    shell.run("mark", "right", hit, "pocket watch").succeeded();
    assertThat(shell.run("search", "pocket watch", STORY).out()).contains("1.00 (marked right)");
    shell.run("mark", "remove", hit).succeeded();
    shell.run("mark", "remove", hit).failedWith("no such mark");
    assertThat(shell.run("search", "pocket watch", STORY, "--json").out())
        .doesNotContain("\"mark\"");
  }

  @Test
  void aModelsFolderIsAddedAndThenKnownByItsLanguage() throws IOException {
    Path text = Files.writeString(folder.resolve("text"), "a simple cake\n".repeat(20));
    Path model = folder.resolve("model");
    Path lesson = Files.copy(SAMPLES.resolve("kitchen-lesson.m4a"), folder.resolve("lesson.m4a"));
    shell.run("model", "build", text, "--language", "x_y", "--out", model).failedWith("BCP 47");
    assertThat(shell.run("model", "build", text, "--language", "nl", "--out", model).status())
        .isZero();
    String id = SpeechModels.open(model).id();
    shell.run("ingest", lesson, "--language", "zu").failedWith("earshot model add");
    shell.run("ingest", lesson, "--model", "dutch").failedWith("no such model");

    Result added = shell.run("ingest", lesson, "--model", model);
    assertThat(added.errors()).singleElement().asString().contains("added the model " + id);
    assertThat(added.out()).contains("heard by " + id);
    assertThat(shell.run("model", "add", model).succeeded().lines()).containsExactly(id);
    assertThat(shell.run("model", "list").lines())
        .startsWith("cmu-en-us: cmu-en-us, en, chosen", id + ": cmu-en-us, nl");
    assertThat(shell.run("ingest", lesson, "--language", "nl").succeeded().out())
        .contains("already indexed", id);
    assertThat(shell.run("search", "simple", lesson).succeeded().out()).contains("simple");
    assertThat(shell.run("search", "simple", "--language", "nl").succeeded().lines()).isNotEmpty();
    assertThat(shell.run("search", "simple", "--language", "de").status()).isEqualTo(1);
    assertThat(shell.run("ingest", lesson, "--language", "en").succeeded().out())
        .contains("heard by cmu-en-us (default)");
  }

  @Test
  void onlyTheNamedPathsAreSearched() throws IOException {
    shell.run("ingest", STORY, NEWS).succeeded();

    assertThat(shell.run("search", "yellow elephant", STORY).status()).isEqualTo(1);
    Result result = shell.run("search", "yellow elephant", STORY, NEWS, "--json").succeeded();
    JsonNode hits = new ObjectMapper().readTree(result.out()).get("hits");
    assertThat(hits.findValuesAsText("file")).containsExactly(NEWS.toString());
  }

  @Test
  void aFileIsIndexedOnceHoweverItIsReached() throws IOException {
    Path file = Files.copy(STORY, folder.resolve("a+b 100% #1?.mp3"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    Path relative = Path.of("").toAbsolutePath().relativize(file);

    assertThat(shell.run("ingest", file, link).succeeded().lines())
        .containsExactly(file + ": indexed 0:47");
    assertThat(shell.run("ingest", relative).succeeded().out()).contains("already indexed");
    assertThat(shell.run("search", "pocket watch", link, folder).succeeded().lines()).hasSize(1);
  }

  @Test
  void namesakesAreKeptApartAndAChangedFileReplacesItself() throws IOException {
    Path first = Files.copy(STORY, folder.resolve("talk"));
    Path second = Files.copy(NEWS, Files.createDirectory(folder.resolve("more")).resolve("talk"));
    assertThat(shell.run("search", "pocket watch", folder).out()).startsWith(first + ":");
    assertThat(shell.run("search", "yellow elephant", folder).out()).startsWith(second + ":");

    Files.copy(NEWS, first, REPLACE_EXISTING);

    assertThat(shell.run("search", "pocket watch", folder).status()).isEqualTo(1);
    assertThat(shell.run("search", "yellow elephant", folder).lines()).hasSize(2);
  }

  @Test
  void anotherChoiceOfChannelsIndexesAgain() throws IOException {
    Path call = Files.copy(CALL, folder.resolve("call.flac"));

    assertThat(shell.run("ingest", call, "--channels", "mix").out()).endsWith(": indexed 1:02\n");
    assertThat(shell.run("ingest", call, "--channels", "split").out())
        .endsWith(": indexed 1:02 in 2 channels\n");
    assertThat(shell.run("ingest", call, "--channels", "split").out()).contains("already");
    assertThat(shell.run("ingest", call, "--channels", "auto").out()).contains("already");
  }

  @Test
  void anotherPresetOrLabelIsAppliedToAFileThatIsIndexed() throws IOException {
    Path file = Files.copy(STORY, folder.resolve("story.mp3"));
    shell.run("ingest", file, "--label", "team:a").succeeded();

    assertThat(shell.run("ingest", file, "--label", "case:7").succeeded().out())
        .contains("labelled");
    assertThat(shell.run("ingest", file, "--preset", "fast").succeeded().out())
        .matches(".*: indexed 0:47, heard by .+ \\(fast\\)\n");
    assertThat(shell.run("ingest", file, "--preset", "fast").out()).contains("already");
    assertThat(shell.run("ingest", file, "--json").succeeded().out())
        .contains("\"preset\":\"fast\"", "\"team\":\"a\"", "\"case\":\"7\"", "\"new\":false");
    Path settings = Files.writeString(folder.resolve("earshot.conf"), "preset = accurate");
    assertThat(shell.run("ingest", file, "--config", settings).errors())
        .singleElement()
        .asString()
        .contains("--preset accurate hears it again");

    shell.run("search", "pocket watch", file, "--preset", "default").succeeded();
    assertThat(shell.run("ingest", file, "--json").out()).contains("\"preset\":\"default\"");
  }

  @Test
  void standardInputIsNamedByItsContentOrByTheUser() throws IOException {
    byte[] story = Files.readAllBytes(STORY);

    assertThat(shell.pipe(story, "ingest", "-").out()).matches("stdin-\\w{16}: indexed 0:47\n");
    assertThat(shell.pipe(story, "ingest", "-").out()).contains("already indexed");
    Result named = shell.pipe(story, "ingest", "-", "--id", "año", "--label", "team:a b", "--json");
    assertThat(named.succeeded().out()).contains("\"id\":\"año\"", "\"team\":\"a b\"");
    shell.run("ingest", NEWS, "--id", "año").failedWith("belongs to other audio");
  }

  @Test
  void aUrlIsDownloadedWholeOrNotAtAllAndKeepsItsSecrets() throws IOException {
    HttpServer web = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    web.createContext("/", SearchCommandTest::answer);
    web.start();
    try {
      String host = "127.0.0.1:" + web.getAddress().getPort();
      Result result =
          shell.run("ingest", "http://me:secret@" + host + "/moved?key=secret", "--json");
      assertThat(result.succeeded().out()).contains(host + "/moved?").doesNotContain("secret");

      shell.run("ingest", "http://" + host + "/broken").failedWith("broke off");
      shell.run("ingest", "http://" + host + "/gone").failedWith("status 404");
      shell.run("search", "x", "--server", host).failedWith("not an Earshot server");
    } finally {
      web.stop(0);
    }
  }

  private static void answer(HttpExchange exchange) throws IOException {
    byte[] story = Files.readAllBytes(STORY);
    String path = exchange.getRequestURI().getPath();
    try (exchange) {
      if (path.equals("/moved") && exchange.getRequestHeaders().containsKey("Authorization")) {
        exchange.getResponseHeaders().add("Location", "story");
        exchange.sendResponseHeaders(302, -1);
      } else if (path.equals("/story") || path.equals("/broken")) {
        exchange.sendResponseHeaders(200, story.length + (path.equals("/broken") ? 1000 : 0));
        exchange.getResponseBody().write(story);
      } else {
        exchange.sendResponseHeaders(404, -1);
      }
    }
  }

  @Test
  void aBadFileIsReportedAndTheRestAreSearched() throws IOException {
    Files.writeString(folder.resolve("bad.wav"), "Not audio.");

    Result result = shell.run("search", "pocket watch", folder, STORY);

    result.failedWith("bad.wav: the content is not audio");
    assertThat(result.lines()).hasSize(1);
  }

  @Test
  void listsTheRecordingsInWhichSomethingWasNeverSaid() {
    String never = "NOT \"washing machine\"";

    assertThat(shell.run("search", never, CALL, STORY, "--group", "recording").succeeded().lines())
        .singleElement()
        .asString()
        .startsWith(STORY + ": ");
    assertThat(shell.run("search", never, CALL, "--group", "recording", "--channel", "1").lines())
        .singleElement()
        .asString()
        .startsWith(CALL + ": ");
    shell.run("search", never, CALL).failedWith("group by recording");
    shell.run("search", "washing AND (machine", CALL).failedWith("Column 13");
  }

  @Test
  void exportsCountsPagesAndExplains() {
    String both = "pocket watch OR yellow elephant";

    assertThat(shell.run("search", both, STORY, NEWS, "--export", "csv").succeeded().lines())
        .hasSize(3)
        .startsWith("id,recording,channel,start,end,score,text,time,feed,language");
    assertThat(shell.run("search", both, STORY, NEWS, "--count-by", "day").lines())
        .containsExactly("undated 2");
    Result first = shell.run("search", both, STORY, NEWS, "--limit", "1");
    String cursor = first.errors().get(0).replaceAll("(?s).*--cursor ", "");
    assertThat(first.out() + shell.run("search", both, STORY, NEWS, "--cursor", cursor).out())
        .isEqualTo(shell.run("search", both, STORY, NEWS).out());
    assertThat(shell.run("search", "pocket watch", STORY, "--explain").out())
        .contains("sought /P AA K", "heard  /", "words_confidence=");
  }

  @Test
  void nothingFoundSaysHowMuchWasSearched() {
    Result result = shell.run("search", "yellow elephant", STORY, "--export", "ndjson");

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).isEmpty();
    assertThat(result.errors())
        .singleElement()
        .asString()
        .containsPattern("no hits in 4[78] seconds of audio, with 0 seconds still waiting");
  }

  @Test
  void theServersRefusalsAreShown() {
    shell.run("search", " ").failedWith("empty");
    shell.run("search", "word ".repeat(2000)).failedWith("query");
    shell
        .run("ingest", SAMPLES.resolve("lighthouse.mp3"), "--id", "new", "--label", "no colon")
        .failedWith("label");
    shell.run("search", "x", "--server", "ftp://x").failedWith("--server must be a URL");
  }
}
