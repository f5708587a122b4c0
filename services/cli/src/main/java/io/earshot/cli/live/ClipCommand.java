package io.earshot.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.request.ServerRequest;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Saves a clip, or makes a link to it for someone without a key. */
@Command(
    name = "clip",
    description = "Saves a clip as MP3 or WAV, or prints a link to it that expires.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ClipCommand extends ServerRequest {
  private static final double MARGIN_SECONDS = 5;

  @Parameters(paramLabel = "ID", description = "An alert, or with --start and --end a recording.")
  private String id;

  @Option(
      names = "--start",
      paramLabel = "SECONDS",
      description = "Where it begins in the recording.")
  private @Nullable String start;

  @Option(names = "--end", paramLabel = "SECONDS", description = "Where it ends.")
  private @Nullable String end;

  @Option(names = "--channel", paramLabel = "N", description = "Default: the alert's, or 1.")
  private @Nullable String channel;

  @Option(names = "--out", paramLabel = "FILE", description = "Save it as this .mp3 or .wav file.")
  private @Nullable Path out;

  @Option(
      names = "--link-days",
      paramLabel = "N",
      description = "How long the link works, without --out. Default: 7.")
  private int days = 7;

  static void warnOfLinks(ServerClient client, Terminal terminal) {
    if (client.isTemporary()) {
      terminal.warn(
          "links lead to this command's own server, which now stops; run 'earshot serve' first");
    }
  }

  @Override
  public Integer call() throws IOException {
    Path file = out;
    if (file == null) {
      return ask(this::link, link -> print(link.path("url").asText()));
    }
    typed().refuse("with --out", "--link-days", "--json");
    String format = StringUtils.substringAfterLast(file.toString(), ".").toLowerCase(Locale.ROOT);
    if (!List.of("mp3", "wav").contains(format)) {
      throw new UserError("--out must end in .mp3 or .wav");
    }
    return run(
        client -> {
          Map<String, String> place = place(client);
          String recording = ServerClient.encode(Objects.requireNonNull(place.remove("recording")));
          place.put("format", format);
          Files.write(
              file, client.download("/v1/recordings/" + recording + "/audio?" + form(place)));
          return ExitCodes.SUCCESS;
        });
  }

  private JsonNode link(ServerClient client) throws IOException {
    warnOfLinks(client, terminal());
    return client.call("POST", "/v1/clips?days=" + days + "&" + form(place(client)), null);
  }

  private Map<String, String> place(ServerClient client) throws IOException {
    Map<String, String> place = new HashMap<>(Map.of("recording", id));
    if (id.matches("alert_\\p{XDigit}{32}")) {
      JsonNode alert = client.call("GET", "/v1/alerts/" + id, null);
      place.put("recording", alert.path("recording").asText());
      place.put("channel", alert.path("channel").asText());
      place.put(
          "start", String.valueOf(Math.max(0, alert.path("start").asDouble() - MARGIN_SECONDS)));
      place.put("end", String.valueOf(alert.path("end").asDouble() + MARGIN_SECONDS));
    } else if (start == null || end == null) {
      throw new UserError("give an alert's id, or a recording's with --start and --end");
    }
    Optional.ofNullable(start).ifPresent(value -> place.put("start", value));
    Optional.ofNullable(end).ifPresent(value -> place.put("end", value));
    Optional.ofNullable(channel).ifPresent(value -> place.put("channel", value));
    return place;
  }

  private static String form(Map<String, String> parameters) {
    return ServerClient.form(List.copyOf(parameters.entrySet()));
  }
}
