package io.earshot.server.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import java.nio.file.Path;

/** The steps that every walk through the console takes. */
interface Tour {
  Page page();

  default void go(String name) {
    page().locator("nav").getByText(name).click();
    assertThat(page()).hasTitle(name + " · Earshot");
  }

  default void press(String name) {
    page()
        .getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true))
        .first()
        .click();
  }

  default void shoot(String name) {
    page()
        .screenshot(
            new Page.ScreenshotOptions().setPath(Path.of("target/screenshots", name + ".png")));
  }
}
