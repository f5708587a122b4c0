package io.earshot.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.audio.ChannelMode;
import io.earshot.cli.input.ChannelOptions;
import io.earshot.cli.input.RawOptions;
import io.earshot.cli.options.LanguageOption;
import io.earshot.cli.options.RedactOption;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Adds a feed. If its source is standard input, it then streams that to the server. */
@Command(name = "add", description = "Listens to a stream, a podcast, a folder or standard input.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class AddFeedCommand implements Callable<Integer> {
  @ParentCommand private FeedCommand parent;

  @Parameters(index = "0", paramLabel = "ID", description = "The feed's name.")
  private String id;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "SOURCE",
      description =
          "An http(s) or rtsp URL, a folder, or - for standard input. Without it, the feed waits for a WebSocket.")
  private @Nullable String source;

  @Option(
      names = "--label",
      paramLabel = "KEY:VALUE",
      description = "A label for the feed's recordings; may be repeated.")
  private List<String> labels = new ArrayList<>();

  @Option(
      names = "--dead-air",
      paramLabel = "SECONDS",
      description = "Raise an alarm after this much silence. Default: 30; 0 for none.")
  private @Nullable Integer deadAir;

  @Mixin private ChannelOptions channels;
  @Mixin private LanguageOption language;
  @Mixin private RedactOption redact;
  @Mixin private RawOptions raw;
  @Mixin private ServerOptions server;

  @Spec private CommandSpec command;

  @Override
  public Integer call() throws IOException {
    // A language from the settings gives way to a model on the command line.
    String tag = server.isTyped("--model") && !server.isTyped("--language") ? null : language.tag();
    ObjectNode feed = JsonNodeFactory.instance.objectNode().put("id", id).put("url", url());
    feed.put("channels", channels.mode().toString())
        .put("dead_air_seconds", deadAir)
        .put("preset", server.ownPreset())
        .put("model", server.ownModel())
        .put("language", tag)
        .put("redact", redact.level().nameOrNull());
    for (String label : labels) {
      Map.Entry<String, String> pair = UserError.requireKeyAndValue(label);
      feed.withObjectProperty("labels").put(pair.getKey(), pair.getValue());
    }
    Terminal terminal = parent.terminal();
    if (!"-".equals(source)) {
      new TypedFlags(command)
          .refuse(
              "unless the source is -",
              "--encoding",
              "--sample-rate",
              "--channel-count",
              "--start");
    }
    InputStream audio = "-".equals(source) ? raw.withHeader(terminal.in()) : null;
    if (audio != null && channels.mode() == ChannelMode.SPLIT) {
      throw new UserError(
          "standard input is mixed to one channel; send each side to a feed of its own");
    }
    return server.runWithAudio(
        terminal,
        tag,
        client -> {
          JsonNode added = client.call("POST", FeedCommand.ROUTE, feed);
          if (audio != null) {
            new StreamPusher(client, id, raw.start(), terminal).push(audio);
          } else if (client.isTemporary()) {
            terminal.note("no server is running; the feed starts with 'earshot serve'");
          } else {
            terminal.println(FeedCommand.line(added));
          }
          return ExitCodes.SUCCESS;
        });
  }

  private @Nullable String url() {
    if (source == null || source.equals("-")) {
      return null;
    } else if (source.matches("(?s)\\w+://.*")) {
      return source;
    } else if (!Files.isDirectory(Path.of(source))) {
      throw new UserError(
          "the source is neither a URL nor a folder; begin a URL with http://, https:// or rtsp://");
    }
    return Path.of(source).toAbsolutePath().normalize().toUri().toString();
  }
}
