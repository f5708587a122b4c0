package io.earshot.cli.operate;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.cli.Shell;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.speech.Preset;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys as an operator makes them, and as the other commands use them. */
class KeyCommandTest {
  @TempDir private Path home;

  @Test
  void aKeyHoldsFromWhenItIsAddedUntilItIsRemoved() {
    Path data = home.resolve("data");
    Shell owner = new Shell(home).export("EARSHOT_DATA", data);
    try (Server server =
        Server.start(ServerSettings.temporary(data, Preset.DEFAULT, Path.of("cmu-en-us")))) {
      Shell remote = new Shell(home).export("EARSHOT_SERVER", server.url());
      String key =
          owner
              .run("key", "add", "desk", "--scope=ingest", "--only-label=team:a")
              .succeeded()
              .out();

      remote.run("ingest", Shell.SAMPLES.resolve("lighthouse.mp3")).failedWith("needs an API key");
      remote.export("EARSHOT_API_KEY", key);
      assertThat(
              remote
                  .pipe(new byte[32_000], "feed", "add", "phone", "-", "--encoding=s16le")
                  .status())
          .isZero();
      remote.run("search", "word").failedWith("scope search");
      assertThat(owner.run("feed", "list", "--json").succeeded().out()).contains("\"team\":\"a\"");
      assertThat(owner.run("key", "list").lines())
          .containsExactly("desk: ingest, only team:a, 200 requests a second");
      owner.run("key", "add", "desk").failedWith("another key has this name");

      owner.run("key", "remove", "desk").succeeded();
      remote.run("feed", "list").failedWith("does not know this API key");
      owner.run("key", "remove", "desk").failedWith("no key has this name");
    }
  }
}
