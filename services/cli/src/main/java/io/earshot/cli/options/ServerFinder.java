package io.earshot.cli.options;

import io.earshot.cli.terminal.ClassArchive;
import io.earshot.cli.terminal.CompilerFocus;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.Download;
import io.earshot.client.Futures;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import io.earshot.kafka.StartException;
import io.earshot.net.Credentials;
import io.earshot.net.Tls;
import io.earshot.server.AccessSettings;
import io.earshot.server.LiveSettings;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.server.storage.DataFolder;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Finds the server that a client command talks to, or starts one for as long as it runs. */
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class ServerFinder {
  private static final int MAX_ATTEMPTS = 8;
  private static final int RETRY_MILLIS = 500;

  /** A command's work, which must be safe to retry. Returns the exit status. */
  public interface Task {
    int run(ServerClient server) throws IOException;
  }

  /** Describes the server to start if the folder has none. */
  public interface OwnServer {
    ServerSettings settings(Path folder) throws IOException;
  }

  @Option(
      names = "--server",
      paramLabel = "URL",
      description = "A running Earshot to use instead of the data folder.")
  private @Nullable String url;

  @Option(
      names = "--api-key",
      paramLabel = "KEY",
      description = "For a server that asks for one. Safer as EARSHOT_API_KEY.")
  private @Nullable String apiKey;

  @Option(
      names = "--ca-cert",
      paramLabel = "FILE",
      description = "PEM certificates to trust for an https --server.")
  private @Nullable Path authorities;

  @Mixin private KeyOptions keys;
  @Mixin private DataOptions data;
  @Mixin private ArchiveOptions archive;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  public int run(Terminal terminal, OwnServer own, Task task) throws IOException {
    // A folder on the command line overrides a server in the environment or the config file.
    if (url != null && (isTyped("--server") || !isTyped("--data"))) {
      new TypedFlags(command).refuse("with --server", "--data");
      warnOfServersOwn(terminal);
      var credentials =
          new Credentials(key(), authorities == null ? null : Tls.trusting(authorities));
      return task.run(new ServerClient(address(url), false, credentials));
    }
    new TypedFlags(command).refuse("without --server", "--ca-cert");
    Path folder = data.folder(terminal);
    for (int attempt = 1; ; attempt++) {
      try {
        Optional<URI> running = DataFolder.serverOf(folder);
        if (running.isPresent() && attempt == 1) {
          warnOfServersOwn(terminal);
        }
        if (running.isPresent()) {
          return task.run(new ServerClient(running.get(), false, credentialsFor(folder)));
        }
        int status = runOnOwnServer(own.settings(folder), terminal, task);
        terminal.out().flush();
        ClassArchive.make(terminal);
        return status;
      } catch (ServerClient.Unreachable e) {
        // The server may have been another command's, which has finished.
        if (attempt == MAX_ATTEMPTS) {
          throw e;
        }
        Futures.pause(RETRY_MILLIS);
      } catch (StartException e) {
        // Another command may have taken the folder a moment earlier.
        if (attempt == MAX_ATTEMPTS || DataFolder.serverOf(folder).isEmpty()) {
          throw e;
        }
      }
    }
  }

  /** Only a warning, since the running server may have been started with the same values. */
  private void warnOfServersOwn(Terminal terminal) {
    for (String flag : new TypedFlags(command).among("--archive", "--s3-endpoint", "--keys")) {
      terminal.warn(flag + " is ignored: a server is running, so give it to its 'earshot serve'");
    }
  }

  private int runOnOwnServer(ServerSettings settings, Terminal terminal, Task task)
      throws IOException {
    terminal.showStatus("Opening the index");
    CompilerFocus.apply();
    LiveSettings live = LiveSettings.temporary(archive.place(), archive.endpoint());
    var access = new AccessSettings(keys.named(), false, null, null);
    try (Server server = Server.start(settings.withLive(live).withAccess(access))) {
      Runtime.getRuntime().addShutdownHook(new Thread(server::close));
      var client = new ServerClient(server.url(), true, DataFolder.credentialsOf(settings.data()));
      Backlog.finish(client, terminal);
      return task.run(client);
    } finally {
      terminal.clearStatus();
    }
  }

  private Credentials credentialsFor(Path folder) {
    Credentials own = DataFolder.credentialsOf(folder);
    return own.key() == null || isTyped("--api-key") ? new Credentials(key(), own.trust()) : own;
  }

  private @Nullable String key() {
    if (apiKey != null && !apiKey.strip().matches("\\p{Graph}+")) {
      throw new UserError("--api-key must be the one word that 'earshot key add' printed");
    }
    return apiKey == null ? null : apiKey.strip();
  }

  boolean isTyped(String flag) {
    return new TypedFlags(command).has(flag);
  }

  private static URI address(String text) {
    var malformed = new UserError("--server must be a URL such as http://127.0.0.1:8750");
    try {
      var address = new URI(text.contains("://") ? text : "http://" + text);
      if (!Download.isWebAddress(address)
          || address.getHost() == null
          || address.getPort() > 0xFFFF
          || address.getRawUserInfo() != null
          || address.getRawQuery() != null) {
        throw malformed;
      }
      return address;
    } catch (URISyntaxException e) {
      throw malformed;
    }
  }
}
