package io.earshot.cli.options;

import io.earshot.alerts.delivery.Mailer;
import io.earshot.client.UserError;
import io.earshot.server.LiveSettings;
import io.earshot.speech.Preset;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What a server's feeds and webhooks may do. */
public final class LiveOptions {
  @Option(
      names = "--allow-private-urls",
      description = "Let feeds and webhooks reach loopback and private addresses.")
  private boolean allowsPrivateUrls;

  @Option(
      names = "--allow-folder",
      paramLabel = "DIR",
      split = ",",
      description = "Let feeds watch these folders and those below them.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--public-url",
      paramLabel = "URL",
      description = "The base URL of the links in alerts. Default: the server's own address.")
  private @Nullable URI publicUrl;

  @Option(
      names = "--overload-preset",
      paramLabel = "PRESET",
      description = "The preset that feeds switch to while live audio lags. Default: no change.")
  private @Nullable Preset overloadPreset;

  @Option(
      names = "--smtp",
      paramLabel = "URL",
      description = "The server that sends e-mail, as smtp://user:password@host:587.")
  private @Nullable String smtp;

  @Option(names = "--mail-from", paramLabel = "ADDRESS", description = "The sender of e-mail.")
  private @Nullable String mailFrom;

  @Mixin private ArchiveOptions archive = new ArchiveOptions();

  public LiveSettings settings() {
    return new LiveSettings(
        true,
        allowsPrivateUrls,
        folders,
        archive.place(),
        archive.endpoint(),
        ArchiveOptions.requireWeb("--public-url", publicUrl),
        overloadPreset,
        mailer());
  }

  private @Nullable Mailer mailer() {
    if (smtp == null && mailFrom == null) {
      return null;
    } else if (smtp == null || mailFrom == null) {
      throw new UserError("e-mail needs both --smtp and --mail-from");
    }
    try {
      return new Mailer(smtp, mailFrom);
    } catch (IllegalArgumentException e) {
      throw new UserError("--smtp or --mail-from is wrong: " + e.getMessage());
    }
  }
}
