package io.earshot.server.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.FilePayload;
import io.earshot.server.testing.Api;
import java.nio.file.Path;
import java.util.Arrays;
import org.assertj.core.api.Assertions;

/** The part of {@link ConsoleTest} that uploads a call, reads it, changes it and deletes it. */
record LibraryTour(Page page, Api api) {
  private static final String MARKUP = "<img src=x onerror=document.write(1)>";

  void run() {

    page.locator("nav").getByText("Library").click();
    upload();
    applyASpreadsheet();
    readTheCall();
    changeTheCall();
    deleteMany();
  }

  private void upload() {
    Locator form = unfold("Upload");
    form.getByLabel("Labels").fill("tour:" + MARKUP);
    choose(form.getByLabel("Files"), "call.flac", Api.sample("support-call.flac"));
    press(form, "Upload");
    assertThat(page.locator("#uploads")).containsText("indexed");
    press(page.locator("#uploads"), "Dismiss");

    choose(form.getByLabel("Files"), "call.flac", Arrays.copyOf(Api.silence(4), 32_044));
    press(form, "Upload");
    assertThat(page.locator("#uploads")).containsText("Another recording has this name");
    press(page.locator("#uploads"), "Keep both");
    assertThat(page.locator("#uploads")).containsText("cut off");

    page.getByLabel("Id begins with").fill("call.flac");
    press(page.locator("main"), "Filter");
    assertThat(page.locator("main h2")).hasText("2 recordings");
    assertThat(page.getByText("Delete these")).isVisible();
    assertThat(page.getByLabel("Recordings")).containsText("tour:" + MARKUP);
    assertThat(page.locator("main img")).hasCount(0);
  }

  private void applyASpreadsheet() {
    Locator form = unfold("Apply a spreadsheet");
    String sheet =
        "File;Date;Agent;Left;Right\nCALL.flac;14.03.2025 09:30;Ann;Agent;Customer\nlost.wav;;Bob";
    choose(form.getByLabel("Spreadsheet"), "calls.csv", sheet.getBytes(UTF_8));
    press(form, "Check");
    assertThat(form).containsText("Row 3: lost.wav");
    shoot("library");
    press(form, "Change 1 recording");
    assertThat(page.getByLabel("Recordings")).containsText("agent and customer · agent:Ann");
    press(page.locator("#uploads"), "Dismiss");

    page.locator("[name=from]").fill("2025-03-14T00:00");
    press(page.locator("main"), "Filter");
    assertThat(page.locator("main")).containsText("The dates leave out 1 recording without a date");
  }

  private void readTheCall() {
    page.getByLabel("Recordings").getByText("call.flac").click();
    Locator transcript = page.getByLabel("Transcript", new Page.GetByLabelOptions().setExact(true));
    assertThat(transcript).containsText("customer: ");

    transcript.getByText("washing").first().click();
    page.waitForFunction(
        "() => document.querySelector('.turn .spoken')?.textContent === 'machine'");
    page.getByLabel("Find in this recording").fill("washing masheen");
    page.keyboard().press("Enter");
    assertThat(transcript.locator(".current")).hasText(new String[] {"washing", "machine"});
    shoot("recording");
    Assertions.assertThat(
            page.waitForDownload(() -> page.getByText("Subtitles (SRT)").click()).path())
        .content()
        .contains("-->", "washing");

    page.setViewportSize(360, 760);
    shoot("recording-phone");
    Assertions.assertThat(page.evaluate("document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
    page.setViewportSize(1100, 760);
  }

  private void changeTheCall() {
    Locator form = unfold("Change date, roles and labels");
    form.getByLabel("Date").fill("2025-04-01T10:00");
    form.getByLabel("Labels").fill("hold:case 7");
    press(form, "Save");
    assertThat(page.locator("main")).containsText("on hold");
    JsonNode changed = api.recording("call.flac").json();
    Assertions.assertThat(changed.path("recorded_at").asText()).isEqualTo("2025-04-01T10:00:00Z");
    Assertions.assertThat(changed.path("labels").toString()).isEqualTo("{\"hold\":\"case 7\"}");
    press(page.locator("main"), "Delete");
    assertThat(page.locator("main .error")).containsText("on hold");
  }

  private void deleteMany() {
    page.navigate(api.url() + "/#/recordings?prefix=call.flac");
    Locator form = unfold("Delete these");
    press(form, "See what would go");
    assertThat(form).containsText("1 recording on hold");
    press(form, "Delete 1 recording");
    assertThat(form).containsText("receipt");

    form = unfold("Change these");
    form.getByLabel("Labels to remove").fill("hold");
    press(form, "Check");
    press(form, "Change 1 recording");
    assertThat(form).containsText("1 recording changed");
    shoot("library-changed");
    page.getByLabel("Recordings").getByText("call.flac").click();
    press(page.locator("main"), "Delete");
    assertThat(page.locator("main h1")).hasText("Library");
    api.recording("call.flac").assertProblem(404, "no recording");
  }

  private Locator unfold(String name) {
    Locator fold = page.locator("details:has(> summary:text-is('" + name + "'))");
    fold.locator("> summary").click();
    return fold;
  }

  private static void choose(Locator input, String name, byte[] bytes) {
    input.setInputFiles(new FilePayload(name, "application/octet-stream", bytes));
  }

  private static void press(Locator within, String name) {
    within
        .getByRole(AriaRole.BUTTON, new Locator.GetByRoleOptions().setName(name).setExact(true))
        .click();
  }

  private void shoot(String name) {
    page.screenshot(
        new Page.ScreenshotOptions()
            .setFullPage(true)
            .setPath(Path.of("target/screenshots", name + ".png")));
  }
}
