package io.earshot.cli.options;

import static io.earshot.cli.Shell.SAMPLES;
import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.cli.Shell;
import io.earshot.client.ServerClient;
import io.earshot.net.Credentials;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.speech.Preset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacklogTest {
  @Test
  void aSearchOnItsOwnServerFindsWhatAnEarlierOneLeftWaiting(@TempDir Path home)
      throws IOException {
    Path data = home.resolve("data");
    try (Server server =
        Server.start(ServerSettings.temporary(data, Preset.ACCURATE, Path.of("cmu-en-us")))) {
      var client = new ServerClient(server.url(), true, new Credentials(null, null));
      for (String id : List.of("a", "b", "c")) {
        Path file = SAMPLES.resolve("morning-news.opus");
        client.upload(file, false, List.of(Map.entry("id", id)));
      }
    }
    assertThat(
            new Shell(home).run("search", "bright and sunny", "--data", data).succeeded().lines())
        .hasSize(3);
  }
}
