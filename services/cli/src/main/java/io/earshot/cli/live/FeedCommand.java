package io.earshot.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.request.ServerRequest;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Manages feeds: streams, podcasts and watched folders. */
@Command(
    name = "feed",
    description = "Adds, lists, pauses and removes feeds.",
    subcommands = {
      AddFeedCommand.class,
      FeedCommand.ListFeeds.class,
      FeedCommand.Pause.class,
      FeedCommand.Resume.class,
      FeedCommand.Remove.class
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class FeedCommand implements Callable<Integer> {
  static final String ROUTE = "/v1/feeds";

  @ParentCommand private RootCommand earshot;

  @Override
  public Integer call() {
    throw new UserError("say what to do with feeds; see 'earshot feed --help'");
  }

  Terminal terminal() {
    return earshot.terminal();
  }

  /** As in {@code news: down, https://example.org/live: the stream ended}. */
  static String line(JsonNode feed) {
    return Terminal.printable(
        feed.path("id").asText()
            + ": "
            + feed.path("state").asText()
            + (feed.hasNonNull("lag_seconds")
                ? String.format(Locale.ROOT, ", %.1f s behind", feed.path("lag_seconds").asDouble())
                : "")
            + ", "
            + feed.path("url").asText("pushed")
            + (feed.hasNonNull("redact") ? ", redacts " + feed.path("redact").asText() : "")
            + (feed.hasNonNull("reason") ? ": " + feed.path("reason").asText() : ""));
  }

  @Command(name = "list", description = "Prints each feed's state.")
  static final class ListFeeds extends ServerRequest {
    @Override
    public Integer call() throws IOException {
      return ask(this::list, answer -> answer.path("feeds").forEach(feed -> print(line(feed))));
    }

    private JsonNode list(ServerClient client) throws IOException {
      JsonNode answer = client.call("GET", ROUTE, null);
      if (answer.path("feeds").isEmpty()) {
        terminal().note("there are no feeds; add one with 'earshot feed add'");
      } else if (client.isTemporary()) {
        terminal().note("no server is running, so these are the last known states");
      }
      return answer;
    }
  }

  /** One request about one feed. */
  abstract static class Change extends ServerRequest {
    @Parameters(paramLabel = "ID", description = "The feed's name.")
    private String id;

    int send(String method, String action) throws IOException {
      return ask(method, ROUTE + "/" + ServerClient.encode(id) + action, null, nothing -> {});
    }
  }

  @Command(name = "pause", description = "Stops listening to a feed until it is resumed.")
  static final class Pause extends Change {
    @Override
    public Integer call() throws IOException {
      return send("POST", "/pause");
    }
  }

  @Command(name = "resume", description = "Listens to a paused feed again.")
  static final class Resume extends Change {
    @Override
    public Integer call() throws IOException {
      return send("POST", "/resume");
    }
  }

  @Command(name = "remove", description = "Removes a feed, and keeps its recordings.")
  static final class Remove extends Change {
    @Override
    public Integer call() throws IOException {
      return send("DELETE", "");
    }
  }
}
