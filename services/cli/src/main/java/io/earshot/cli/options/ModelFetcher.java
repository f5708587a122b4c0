package io.earshot.cli.options;

import io.earshot.cli.terminal.Terminal;
import io.earshot.client.Download;
import io.earshot.client.UserError;
import io.earshot.speech.whisper.PublishedWhisper;
import io.earshot.speech.whisper.WhisperFolder;
import io.earshot.speech.whisper.WhisperModel;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Installs a size of Whisper, from Hugging Face or from a copy of its files. */
public record ModelFetcher(Terminal terminal) {
  private static final String DOWNLOADS = "downloads";

  /**
   * Fetches the parts of the model with this id that are published, and are not installed. Throws
   * if one is damaged.
   */
  public void fetchIfMissing(String id) throws IOException {
    for (PublishedWhisper size : PublishedWhisper.partsOf(id)) {
      if (!size.model().isInstalled()) {
        fetch(size);
      }
      size.model().check();
    }
  }

  /** Fetches a model, unless it is there and whole. */
  public void fetch(PublishedWhisper size) throws IOException {
    WhisperFolder.exclusively(
        size.folder(),
        () -> {
          if (!isWhole(size.model())) {
            download(size);
          }
        });
  }

  /** Installs a model from a folder of its published files. */
  public void install(PublishedWhisper size, Path copy) throws IOException {
    for (PublishedWhisper.Part part : size.parts()) {
      Path file = copy.resolve(part.name());
      if (!Files.isRegularFile(file)) {
        throw new UserError(
            "%s is missing; put a copy of %s there".formatted(file, address(size, part)));
      }
      if (!new PinnedFile(part.size(), part.sha256()).matches(file)) {
        throw new UserError(
            "%s is not %s's; copy it again from %s, or use a model of your own with --model %s"
                .formatted(file, size.id(), address(size, part), copy));
      }
    }
    WhisperFolder.exclusively(
        size.folder(), () -> WhisperFolder.install(copy, size.id(), size.folder()));
  }

  private void download(PublishedWhisper size) throws IOException {
    Path downloads = Files.createDirectories(size.folder().resolve(DOWNLOADS));
    terminal.note("fetching the model " + size.id() + ", which is needed only once");
    for (PublishedWhisper.Part part : size.parts()) {
      new PinnedFile(part.size(), part.sha256())
          .fetch(
              address(size, part),
              downloads.resolve(part.name()),
              terminal.environment(),
              terminal);
    }
    WhisperFolder.install(downloads, size.id(), size.folder());
    for (PublishedWhisper.Part part : size.parts()) {
      Files.delete(downloads.resolve(part.name()));
    }
    Files.delete(downloads);
  }

  private static boolean isWhole(WhisperModel model) {
    try {
      model.checkFiles();
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private URI address(PublishedWhisper size, PublishedWhisper.Part part) {
    String hub =
        terminal.environment().getOrDefault("HF_ENDPOINT", "").strip().replaceAll("/+$", "");
    String path = "/%s/resolve/%s/%s".formatted(size.repository(), size.revision(), part.name());
    try {
      URI address = new URI((hub.isEmpty() ? "https://huggingface.co" : hub) + path);
      if (Download.isWebAddress(address)) {
        return address;
      }
    } catch (URISyntaxException e) {
      // Refused below.
    }
    throw new UserError("HF_ENDPOINT must be an http or https URL");
  }
}
