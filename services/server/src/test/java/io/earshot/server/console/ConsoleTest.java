package io.earshot.server.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.JSHandle;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import io.earshot.audio.RawFormat;
import io.earshot.server.Server;
import io.earshot.server.access.ApiKey;
import io.earshot.server.access.KeyFile;
import io.earshot.server.access.KeyScope;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Icecast;
import io.earshot.server.testing.Mailbox;
import io.earshot.server.testing.Programs;
import io.earshot.speech.whisper.PublishedWhisper;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A user's day in real Chromium, with a real Icecast. It leaves screenshots in target/screenshots.
 */
class ConsoleTest implements Tour {
  private static final String WATCH = "silver pocket watch";
  private static final String MARKUP = "<img src=x onerror=document.write(1)>";
  private static final int PATIENCE_MILLIS = 90_000;

  @TempDir private Path folder;
  private final List<String> faults = new CopyOnWriteArrayList<>();
  private Page page;

  @Test
  void fromAFeedAndAWatchlistToAClipAndThroughAnOutage() throws Exception {
    Path chromium = Programs.require("chromium", "chromium-browser", "google-chrome");
    var driver =
        new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1"));
    try (var icecast = new Icecast(folder, "lighthouse.mp3");
        Icecast city = BrandsTour.secondStation(folder);
        var mailbox = new Mailbox();
        Server server = Server.start(mailbox.settings(folder.resolve("data"), folder));
        Playwright playwright = Playwright.create(driver)) {
      PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MILLIS);
      Browser browser =
          playwright
              .chromium()
              .launch(
                  new BrowserType.LaunchOptions()
                      .setExecutablePath(chromium)
                      .setArgs(
                          List.of(
                              "--use-fake-ui-for-media-stream",
                              "--use-fake-device-for-media-stream",
                              "--use-file-for-fake-audio-capture=" + microphone())));
      page =
          browser.newPage(
              new Browser.NewPageOptions().setViewportSize(1100, 760).setTimezoneId("UTC"));
      page.setDefaultTimeout(PATIENCE_MILLIS);
      open(server.url());

      watch();
      listen(icecast);
      var brands = new BrandsTour(page, new Api(server.url()), mailbox);
      brands.watch(city.url());
      hearTheAlert();
      brands.workThroughTheAlerts();
      brands.editAndSendTheReport();
      dropAFile();
      searchAndPlay(new Api(server.url()));
      markWrongAndTakeItBack();
      findMoreLikeThis();
      surviveAnOutage(icecast);
      lookAtEveryPage();
      readAnImportedTranscript(new Api(server.url()));
      page.onDialog(Dialog::accept);
      new LibraryTour(page, new Api(server.url())).run();
      pageAndFollowALink(new Api(server.url()));
      redactWhatIsStored(new Api(server.url()));
      keepTextAsText(new Api(server.url()));
      signIn(KeyFile.in(folder.resolve("data")), server.url());

      Assertions.assertThat(faults).isEmpty();
    }
  }

  private void open(URI url) {
    page.onPageError(faults::add);
    page.onConsoleMessage(
        message ->
            Optional.of(message.text())
                .filter(text -> text.contains("Content Security"))
                .ifPresent(faults::add));
    page.onRequest(
        request ->
            Optional.of(request.url())
                .filter(target -> !target.contains(url + "/") && !target.startsWith("data:"))
                .ifPresent(faults::add));
    page.navigate(url.toString());
    assertThat(page.locator(".empty")).containsText("Search for a word");
    shoot("empty");
  }

  private void signIn(KeyFile keys, URI url) throws IOException {
    String key = keys.add("newsroom", Set.of(KeyScope.SEARCH), Map.of(), ApiKey.DEFAULT_RATE);
    assertThat(page.getByLabel("API key")).isVisible();
    page.navigate(url + "/#/search?q=pocket+watch");
    page.getByLabel("API key").fill("guess");
    press("Sign in");
    assertThat(page.getByRole(AriaRole.ALERT)).containsText("key is wrong");
    shoot("sign-in");
    page.getByLabel("API key").fill(key);
    press("Sign in");
    page.locator(".hit .play").first().click();
    awaitSpoken("pocket");
    Assertions.assertThat(page.evaluate("document.cookie")).isEqualTo("");
    assertThat(page.getByText("Signed in as newsroom")).isVisible();
    assertThat(page.getByText("Add files")).isHidden();
    go("Feeds");
    assertThat(page.locator("main")).containsText("harbour-radio");
    assertThat(page.locator("main button")).hasCount(0);
    shoot("search-key");
    press("Sign out");
    assertThat(page.getByLabel("API key")).isVisible();
  }

  private void watch() {
    go("Watchlists");
    press("New watchlist");
    page.getByLabel("Name of the list").fill("heirlooms");
    page.getByLabel("Queries").fill("this AND");
    press("Add watchlist");
    assertThat(page.getByRole(AriaRole.ALERT)).containsText("cannot be watched");
    page.getByLabel("Queries").fill(WATCH + "\nlighthouse keeper\n");
    press("Add watchlist");
    assertThat(page.getByRole(AriaRole.LIST).last()).containsText("2 queries");
  }

  private void listen(Icecast icecast) {
    go("Feeds");
    page.getByLabel("Name").fill("harbour-radio");
    page.getByLabel("URL").fill(icecast.url());
    press("Add feed");
    assertThat(page.locator("main .badge")).hasText("live");
  }

  private void hearTheAlert() {
    go("Alerts");
    Locator alert =
        page.locator(".hit")
            .filter(new Locator.FilterOptions().setHasText(WATCH + " · heirlooms"))
            .first();
    assertThat(alert).containsText("harbour-radio");
    alert.locator(".play").click();
    awaitSpoken("pocket");
    shoot("alerts-playing");
  }

  private void dropAFile() {
    search("yellow elephant");
    assertThat(page.locator("main h2")).containsText("0 hits in");
    failOnce(Pattern.compile("/v1/recordings/news.opus$"));
    drop("news.opus", Api.sample("morning-news.opus"));
    drop("notes.txt", "no sound here".getBytes(StandardCharsets.UTF_8));
    assertThat(page.locator("#uploads li").first()).containsText("indexed");
    assertThat(page.locator("main h2")).containsText("1 hit in");
    assertThat(page.locator("#uploads .error")).containsText("audio");
    shoot("uploads");
    press("Dismiss");
    press("Dismiss");
  }

  private void searchAndPlay(Api api) {
    search("\"yellow elephant\" OR \"pocket watch\"");
    assertThat(page.locator(".bars button").first()).isVisible();
    assertThat(page.locator(".hit").nth(1)).isVisible();
    assertThat(page.locator("main"))
        .containsText(
            PublishedWhisper.BASE.model().isInstalled() ? "% verified" : "earshot model pull");
    page.keyboard().press("j");
    page.keyboard().press("j");
    page.keyboard().press("k");
    assertThat(page.locator(".hit").first()).hasAttribute("aria-current", "true");
    page.keyboard().press("y");
    assertThat(page.locator(".right").first()).hasAttribute("aria-pressed", "true");
    Assertions.assertThat(api.get("/v1/marks").json().at("/marks/0/right").asBoolean()).isTrue();

    page.locator(".hit")
        .filter(new Locator.FilterOptions().setHasText("news.opus"))
        .locator(".play")
        .click();
    awaitSpoken("elephant");
    page.keyboard().press("p");
    Assertions.assertThat(page.evaluate("document.querySelector('audio').paused")).isEqualTo(true);
    Assertions.assertThat(page.waitForDownload(() -> page.getByText("Export CSV").click()).path())
        .content()
        .contains("news.opus");
  }

  private void markWrongAndTakeItBack() {
    search("yellow elephant");
    assertThat(page.locator("main h2")).containsText("1 hit in");
    press("Wrong");
    assertThat(page.locator("main h2")).containsText("0 hits in");
    assertThat(page.locator(".hit")).hasCount(0);
    assertThat(page.locator("main")).containsText("1 hit is left out, marked wrong");
    shoot("marked-wrong");
    page.getByText("See the marks").click();
    assertThat(page.locator("main .badge")).hasText("wrong");
    shoot("marks");
    press("Remove mark");
    assertThat(page.getByText("No marks.")).isVisible();
  }

  /** It says "the old lighthouse", again and again. */
  private Path microphone() throws IOException {
    short[] said = Arrays.copyOf(Arrays.copyOf(Api.samples("lighthouse.mp3"), 24_000), 56_000);
    Path file =
        Files.write(
            folder.resolve("microphone.wav"),
            RawFormat.S16LE.wavHeader(16_000, 1, 2L * said.length));
    return Files.write(file, RawFormat.bytesOf(said), StandardOpenOption.APPEND);
  }

  private void findMoreLikeThis() throws IOException {
    Locator examples = page.getByLabel("Examples").locator("li");
    search("yellow elephant");
    press("More like this");
    assertThat(page).hasTitle("By example · Earshot");
    assertThat(page.locator(".hit").first()).containsText("elephant");
    assertThat(examples).hasCount(1);

    search("yellow elephant");
    page.locator(".hit .play").first().click();
    page.locator("#player-words").getByText("police").dblclick();
    press("More like the selection");
    assertThat(examples).hasText("policeRemove");
    assertThat(page.locator(".hit").first()).containsText("police");
    press("More like this");
    assertThat(examples).hasCount(2);
    assertThat(page.locator(".hit").first()).containsText("police");
    shoot("by-example");

    press("Remove");
    assertThat(examples).hasCount(1);
    press("Remove");
    assertThat(examples).hasCount(0);
    press("Record");
    assertThat(page.getByText("Stop")).isVisible();
    page.waitForTimeout(3000);
    press("Stop");
    assertThat(examples).containsText("The microphone");
    assertThat(page.locator(".hit").first()).containsText("lighthouse");

    press("Remove");
    drop("said.wav", Files.readAllBytes(folder.resolve("microphone.wav")));
    assertThat(examples).containsText("said.wav");
    assertThat(page.locator("#uploads li")).hasCount(0);
    page.waitForFunction("() => document.querySelector('.examples audio').duration === 3.5");
    Assertions.assertThat(page.waitForDownload(() -> press("Export CSV")).path())
        .content()
        .startsWith("id,recording")
        .contains("harbour-radio");
    page.getByText("Filters").click();
    page.getByLabel("Label").fill("no:such");
    press("Search");
    assertThat(page.locator("main h2")).containsText("0 hits in");
    assertThat(examples).hasCount(1);
  }

  private void surviveAnOutage(Icecast icecast) throws Exception {
    go("Feeds");
    icecast.kill();
    assertThat(page.locator("#alarms"))
        .containsText("harbour-radio (its host refuses connections on that port)");
    assertThat(page.locator("main .badge")).hasText("down");
    shoot("feed-down");
    icecast.start();
    assertThat(page.locator("main .badge")).hasText("live");
    page.getByText("Latest gaps").waitFor();
    assertThat(page.locator("main details")).containsText(Pattern.compile("for [\\d.]+ s: "));
    search(WATCH);
    assertThat(page.locator("main")).containsText("1 gap in which a feed delivered no audio");
  }

  private void lookAtEveryPage() {
    search("police");
    press("Right");
    assertThat(page.locator("main")).containsText("100% marked right");
    search("\"pocket watch\" OR lighthouse OR elephant");
    page.locator(".play").first().click();
    page.locator(".found.spoken").first().waitFor();
    shoot("console");
    for (boolean isPhone : List.of(false, true)) {
      page.setViewportSize(isPhone ? 360 : 1100, 760);
      page.emulateMedia(
          new Page.EmulateMediaOptions()
              .setColorScheme(isPhone ? ColorScheme.DARK : ColorScheme.LIGHT));
      for (String name :
          List.of("Feeds", "Watchlists", "Alerts", "Marks", "Operations", "Search")) {
        go(name);
        if (name.equals("Watchlists")) {
          press("Test");
          page.locator("table").waitFor();
        } else if (name.equals("Search")) {
          search(WATCH);
          page.locator(".play").first().click();
          awaitSpoken("silver");
        }
        page.locator("main li.card, .tiles").first().waitFor();
        shoot(name.toLowerCase(Locale.ROOT) + (isPhone ? "-phone" : ""));
        Assertions.assertThat(page.evaluate("document.documentElement.scrollWidth <= innerWidth"))
            .as(name)
            .isEqualTo(true);
      }
    }
  }

  private void readAnImportedTranscript(Api api) {
    String cue = "WEBVTT\n\n00:01.000 --> 00:04.000\n<v Ann>Dr. Lee paid $5.50\n";
    api.call("POST", "/v1/transcripts?id=minutes", cue.getBytes(StandardCharsets.UTF_8));
    api.awaitIndexed("minutes");
    search("fifty cents");
    page.locator(".hit .play").first().click();
    assertThat(page.locator("#player-words")).hasText("Ann: Dr. Lee paid $5.50");
    assertThat(page.locator("#player-words .found")).hasText("$5.50");
    assertThat(page.locator("#player-errors")).containsText("audio");
    page.keyboard().press("p");
    Assertions.assertThat(page.evaluate("document.querySelector('audio').paused")).isEqualTo(true);
    shoot("imported");

    String japanese = "WEBVTT\n\n00:01.000 --> 00:04.000\n東京タワーに行きます。\n";
    api.call(
        "POST", "/v1/transcripts?id=tour&language=ja", japanese.getBytes(StandardCharsets.UTF_8));
    api.awaitIndexed("tour");
    page.getByText("Filters").click();
    page.getByLabel("Language").fill("ja");
    page.getByLabel("Query").fill("タワー");
    page.keyboard().press("Enter");
    assertThat(page.locator(".hit")).containsText("Japanese");
    page.locator(".hit .play").click();
    assertThat(page.locator("#player-words")).hasText("東京タワーに行きます。");
    shoot("language");
    page.locator("#player-close").click();
  }

  private void pageAndFollowALink(Api api) {
    String cues =
        IntStream.range(0, 55)
            .mapToObj(
                minute ->
                    "%1$02d:00.000 --> %1$02d:02.000\nA marmalade sandwich.\n\n".formatted(minute))
            .collect(Collectors.joining("", "WEBVTT\n\n", ""));
    api.call(
        "POST", "/v1/transcripts?id=tea&label=meal:tea", cues.getBytes(StandardCharsets.UTF_8));
    api.awaitIndexed("tea");
    page.evaluate("location.hash = '#/search?q=marmalade&label=meal:tea&order=time'");
    assertThat(page.locator("main")).containsText("Not verified");
    failOnce(Pattern.compile("cursor="));
    press("Show more");
    assertThat(page.getByRole(AriaRole.ALERT)).containsText("does not answer");
    page.getByText("Show more").evaluate("button => { button.click(); button.click(); }");
    assertThat(page.getByText("Show more")).isHidden();
    assertThat(page.locator(".hit")).hasCount(55);

    page.context().grantPermissions(List.of("clipboard-read", "clipboard-write"));
    page.getByText("Copy link").last().click();
    assertThat(page.getByText("Copied")).isVisible();
    assertThat(page.locator(".hit")).hasCount(55);
    String link = (String) page.evaluate("navigator.clipboard.readText()");
    page.navigate(link);
    assertThat(page.locator(".hit[aria-current]")).containsText("tea · 54:00");
    assertThat(page.getByLabel("Label")).hasValue("meal:tea");
    assertThat(page.locator("main")).containsText("Not verified");
    assertThat(page.locator(".hit")).hasCount(51);
    shoot("link");
    page.navigate(link.substring(0, link.indexOf("hit=") + 5));
    assertThat(page.getByRole(AriaRole.ALERT)).containsText("link is cut off");
    assertThat(page.locator(".hit")).hasCount(50);
  }

  private void redactWhatIsStored(Api api) {
    String cue =
        "WEBVTT\n\n00:01.000 --> 00:09.000\nMy Barclaycard is 4111 1111 1111 1111, thanks.\n";
    api.call(
        "POST",
        "/v1/transcripts?id=payment&label=desk:sales",
        cue.getBytes(StandardCharsets.UTF_8));
    api.awaitIndexed("payment");
    go("Redact");
    page.getByLabel("Label").fill("desk:sales");
    press("Find numbers");
    assertThat(page.locator("main")).containsText("1 range would be masked");
    shoot("redact");
    page.getByLabel("Only preview").uncheck();

    press("Find numbers");
    assertThat(page.locator("main")).containsText("1 range masked");
    search("Barclaycard");
    assertThat(page.locator(".hit")).containsText("is [redacted] thanks");
  }

  private void keepTextAsText(Api api) {
    api.post("/v1/feeds", Map.of("id", MARKUP, "labels", Map.of(MARKUP, MARKUP)));
    api.post("/v1/watchlists", Map.of("id", MARKUP, "queries", List.of("giraffe")));
    api.upload(MARKUP, Api.sample("morning-news.opus"));
    api.awaitIndexed(MARKUP);
    for (String name : List.of("Feeds", "Watchlists", "Operations", "Search")) {
      go(name);
      if (name.equals("Search")) {
        search("elephant");
      }
      assertThat(page.locator("main")).containsText(MARKUP);
      assertThat(page.locator("main img")).hasCount(0);
    }
  }

  private void search(String query) {
    go("Search");
    page.locator(".empty").waitFor();
    page.getByLabel("Query").fill(query);
    page.keyboard().press("Enter");
    page.locator("main h2").waitFor();
  }

  private void drop(String name, byte[] content) {
    JSHandle files =
        page.evaluateHandle(
            """
            ([name, text]) => {
              const files = new DataTransfer();
              files.items.add(new File([Uint8Array.from(atob(text), c => c.charCodeAt(0))], name));
              return files;
            }
            """,
            List.of(name, Base64.getEncoder().encodeToString(content)));
    page.dispatchEvent("body", "drop", Map.of("dataTransfer", files));
  }

  private void failOnce(Pattern url) {
    page.route(url, Route::abort, new Page.RouteOptions().setTimes(1));
  }

  private void awaitSpoken(String word) {
    page.waitForFunction("word => document.querySelector('.spoken')?.textContent === word", word);
  }

  @Override
  public Page page() {
    return page;
  }
}
