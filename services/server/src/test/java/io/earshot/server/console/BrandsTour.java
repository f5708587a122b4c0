package io.earshot.server.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.BoundingBox;
import io.earshot.audio.encoding.AudioEncoder;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Icecast;
import io.earshot.server.testing.Mailbox;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;

/** Follows the guide "Monitor brands" in {@link ConsoleTest}'s browser. */
record BrandsTour(Page page, Api api, Mailbox mailbox) implements Tour {
  private static final Path BRANDS =
      Path.of(System.getProperty("earshot.root"), "docs/guides/brands.csv");

  /** A station that repeats the start of the news, about the city council. */
  static Icecast secondStation(Path folder) throws IOException {
    short[] bulletin = Arrays.copyOf(Api.samples("morning-news.opus"), 8 * 16_000);
    byte[] file = AudioEncoder.mp3(bulletin);
    // A stream has no file header. A frame has 576 samples in 180 bytes.
    int frames = bulletin.length / 576;
    byte[] stream = Arrays.copyOfRange(file, file.length - 180 * frames, file.length);
    return new Icecast(Files.createDirectory(folder.resolve("city")), stream, 576 * frames);
  }

  /** Adds the second feed, and a list for the two from the guide's spreadsheet. */
  void watch(String secondStream) {
    go("Feeds");
    page.getByLabel("Name").fill("city-news");
    page.getByLabel("URL").fill(secondStream);
    press("Add feed");
    assertThat(page.locator("main li").first()).containsText("city-news");

    go("Watchlists");
    press("New watchlist");
    page.getByLabel("Name of the list").fill("brands");
    page.getByLabel("Load a spreadsheet").setInputFiles(BRANDS);
    assertThat(page.locator("main form h2")).hasText("9 names");
    page.getByLabel("Only these feeds").selectOption("harbour-radio");
    page.getByLabel("Only these feeds").selectOption("city-news");
    shoot("new-watchlist");
    press("Add watchlist");
    assertThat(page.getByRole(AriaRole.LIST).last()).containsText("on harbour-radio, city-news");
  }

  void workThroughTheAlerts() throws IOException {
    Api.await(
        "a mention", () -> api.get("/v1/alerts?query=City+Council").text().contains("city-news"));
    // The rows then stay as they are.
    api.send("DELETE", "/v1/feeds/city-news", Map.of());
    Api.await(
        "its last words",
        () -> cityRecordings().allMatch(each -> each.path("state").asText().equals("indexed")));
    go("Alerts");
    page.getByLabel("Watchlist").selectOption("brands");
    assertThat(page.getByText("Report and delivery")).isVisible();
    Locator bridge = row("City Council").first();
    assertThat(bridge.locator("mark")).hasText("City Council");
    assertThat(row("Silver Pocket Watch").first()).containsText("client:Harbour Trust");
    bridge.getByLabel("Note").fill("For the <b>morning</b> briefing");
    page.keyboard().press("Enter");
    Api.await(
        "the note", () -> api.get("/v1/alerts?query=City+Council").text().contains("briefing"));
    shoot("inbox");

    trimAndShare(bridge);
    bridge.getByText("Handled").click();
    Api.await("its state", () -> api.get("/v1/alerts?state=handled").text().contains("briefing"));
    page.getByLabel("State").selectOption("handled");
    assertThat(page.locator(".hit")).hasCount(1);
    Assertions.assertThat(page.waitForDownload(() -> page.getByText("Export CSV").click()).path())
        .content()
        .contains("City Council", "city-news", "For the <b>morning</b> briefing");
  }

  private void trimAndShare(Locator alert) {
    alert.getByText("Clip", new Locator.GetByTextOptions().setExact(true)).click();
    Locator end = page.getByLabel("End", new Page.GetByLabelOptions().setExact(true));
    double before = Double.parseDouble(end.inputValue());
    double min = Double.parseDouble(end.getAttribute("min"));
    double share = (before - min) / (Double.parseDouble(end.getAttribute("max")) - min);
    BoundingBox box = end.boundingBox();
    double x = box.x + 6 + share * (box.width - 12);
    page.mouse().move(x, box.y + box.height / 2);
    page.mouse().down();
    page.mouse().move(x - 30, box.y + box.height / 2);
    page.mouse().up();
    Assertions.assertThat(Double.parseDouble(end.inputValue())).isLessThan(before);
    press("Make link");
    String link = page.getByLabel("Link, until").inputValue();
    shoot("clip");
    Assertions.assertThat(api.get(URI.create(link).getPath()).headers().firstValue("Content-Type"))
        .hasValue("audio/mpeg");
    Assertions.assertThat(page.waitForDownload(() -> page.getByText("Download MP3").click()).path())
        .binaryContent()
        .startsWith('I', 'D', '3');
    page.keyboard().press("Escape");
  }

  void editAndSendTheReport() throws Exception {
    page.getByText("Report and delivery").click();
    page.getByLabel("Find a name").fill("council");
    press("Matches");
    assertThat(page.getByLabel("Recent matches")).containsText("city-news");
    page.getByLabel("Other spellings").fill("town hall");
    press("Save");
    assertThat(page.getByText("Saved.")).isVisible();
    Assertions.assertThat(api.get("/v1/watchlists/brands").text()).contains("town hall", "401(k)");

    press("Add a destination");
    page.getByLabel("Name of the destination").fill("morning");
    page.getByLabel("E-mail addresses").fill("desk@example.org");
    page.getByLabel("What to send").selectOption("report daily");
    press("Save destination");
    press("Send a test");
    assertThat(page.getByLabel("Destinations")).containsText("The test was delivered");
    shoot("watchlist");

    Mailbox.Mail mail = mailbox.firstTo("example.org");
    Assertions.assertThat(mail.subject()).startsWith("brands: ");
    try (Page report =
        page.context().browser().newPage(new Browser.NewPageOptions().setViewportSize(900, 760))) {
      report.setContent(mail.parts().get(2));
      assertThat(report.locator(".summary")).containsText("on 2 feeds");
      assertThat(report.locator("svg rect").first()).isVisible();
      assertThat(report.locator("table").last())
          .containsText(
              Pattern.compile(
                  "city-news.*not been added yet.*harbour-radio.*not been added yet.*city-news.*not being listened to",
                  Pattern.DOTALL));
      report.waitForFunction("document.querySelector('audio').duration > 3");
      report.screenshot(
          new Page.ScreenshotOptions()
              .setFullPage(true)
              .setPath(Path.of("target/screenshots/report.png")));
    }
    cityRecordings().forEach(each -> api.delete(each.path("id").asText()));
    api.send("DELETE", "/v1/watchlists/brands", Map.of());
  }

  private Stream<JsonNode> cityRecordings() {
    return api.get("/v1/recordings?feed=city-news").json().path("recordings").valueStream();
  }

  private Locator row(String name) {
    return page.locator(".hit").filter(new Locator.FilterOptions().setHasText(name + " · brands"));
  }
}
