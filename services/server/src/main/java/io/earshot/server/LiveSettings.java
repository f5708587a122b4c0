package io.earshot.server;

import io.earshot.alerts.delivery.Mailer;
import io.earshot.archive.FolderStore;
import io.earshot.archive.ObjectStore;
import io.earshot.archive.S3Store;
import io.earshot.kafka.StartException;
import io.earshot.net.AddressRule;
import io.earshot.speech.Preset;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A process's settings for feeds, webhooks and the archive.
 *
 * @param reachesOut whether it pulls its feeds and posts to webhooks
 * @param allowsPrivateUrls whether those may be at loopback and private addresses
 * @param folders the folders that feeds may watch, with their subfolders
 * @param archive a folder, {@code s3://BUCKET/PREFIX} or {@code off}; null for the data folder
 * @param s3Endpoint of a store other than Amazon's
 * @param publicUrl the base of links in alerts; null for the process's own address
 * @param overloadPreset the preset that feeds switch to while live audio lags; null for none
 * @param mailer null if the process sends no e-mail
 */
public record LiveSettings(
    boolean reachesOut,
    boolean allowsPrivateUrls,
    List<Path> folders,
    @Nullable String archive,
    @Nullable URI s3Endpoint,
    @Nullable URI publicUrl,
    @Nullable Preset overloadPreset,
    @Nullable Mailer mailer) {
  /** Public addresses only, no folders, and the archive in the data folder. */
  public static final LiveSettings DEFAULT =
      new LiveSettings(true, false, List.of(), null, null, null, null);

  /** Settings without e-mail. */
  public LiveSettings(
      boolean reachesOut,
      boolean allowsPrivateUrls,
      List<Path> folders,
      @Nullable String archive,
      @Nullable URI s3Endpoint,
      @Nullable URI publicUrl,
      @Nullable Preset overloadPreset) {
    this(
        reachesOut,
        allowsPrivateUrls,
        folders,
        archive,
        s3Endpoint,
        publicUrl,
        overloadPreset,
        null);
  }

  /**
   * For a command's temporary server. It stores any feed; the server that pulls it checks the URL.
   */
  public static LiveSettings temporary(@Nullable String archive, @Nullable URI s3Endpoint) {
    return new LiveSettings(false, true, List.of(Path.of("/")), archive, s3Endpoint, null, null);
  }

  boolean archives() {
    return !"off".equals(archive);
  }

  AddressRule addresses() {
    return new AddressRule(allowsPrivateUrls);
  }

  ObjectStore openStore(Path data) {
    if (archive != null && archive.contains("://")) {
      if (!archive.matches("s3://[a-z0-9][a-z0-9.-]+(/[\\w./-]*)?")) {
        throw new StartException("--archive must be a folder, off, or like s3://bucket/prefix");
      }
      return new S3Store(URI.create(archive), s3Endpoint);
    }
    return new FolderStore(archive == null ? data.resolve("archive") : Path.of(archive));
  }
}
