package io.earshot.cli.options;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.ServerClient;
import io.earshot.server.ServerSettings;
import io.earshot.speech.Preset;
import io.earshot.speech.model.ModelManifest;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import io.earshot.speech.whisper.network.WhisperConfig;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** The options that find a client command's server, or configure it if the command starts one. */
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class ServerOptions {
  @Mixin private ServerFinder finder;
  @Mixin private RecogniserOptions recogniser;
  @Mixin private LexiconOptions lexicon;

  /** Runs a command that sends no audio. */
  public int run(Terminal terminal, ServerFinder.Task task) throws IOException {
    return onServer(
        terminal,
        recogniser.preset(),
        recogniser.modelFolder(),
        client -> {
          if (!client.isTemporary() && (isTyped("--preset") || isTyped("--model"))) {
            terminal.warn("--preset and --model are ignored: this command decodes no audio");
          }
          return task.run(client);
        });
  }

  /** For a command whose audio asks for {@link #ownPreset} and {@link #ownModel}. */
  public int runWithAudio(Terminal terminal, @Nullable String language, ServerFinder.Task task)
      throws IOException {
    // The preset is then for a model that only the server knows.
    boolean isServersChoice =
        namesAddedModel() || (language != null && recogniser.modelFolder() == null);
    return onServer(
        terminal,
        isServersChoice ? Preset.DEFAULT : recogniser.preset(),
        isServersChoice ? null : recogniser.modelFolder(),
        client -> {
          if (isTyped("--model") && !namesAddedModel()) {
            addIfMissing(recogniser.selected(null), client, terminal);
          }

          return task.run(client);
        });
  }

  private int onServer(
      Terminal terminal, Preset preset, @Nullable Path model, ServerFinder.Task task)
      throws IOException {
    return finder.run(
        terminal,
        folder ->
            ServerSettings.temporary(folder, preset, model).withLexicon(lexicon.read(recogniser)),
        client -> {
          if (!client.isTemporary() && isTyped("--lexicon")) {
            terminal.warn(
                "--lexicon is ignored: give it to the 'earshot serve' at " + client.urlOf(""));
          }
          return task.run(client);
        });
  }

  /** The preset that an upload or a feed is to ask for; null for the server's own. */
  public @Nullable String ownPreset() {
    Preset preset = recogniser.namedPreset();
    return preset == null ? null : Preset.nameOf(preset);
  }

  /**
   * The id or name of the model that an upload or a feed is to ask for; null for the server's own.
   */
  public @Nullable String ownModel() throws IOException {
    if (!isTyped("--model")) {
      return null;
    }
    return namesAddedModel()
        ? String.valueOf(recogniser.modelFolder())
        : recogniser.selected(null).id();
  }

  public boolean isTyped(String flag) {
    return finder.isTyped(flag);
  }

  /**
   * Whether {@code --model} is neither a model's folder nor built in, and so for the server to
   * find.
   */
  private boolean namesAddedModel() {
    Path model = recogniser.modelFolder();
    return model != null
        && isTyped("--model")
        && model.getParent() == null
        && !Files.exists(model.resolve(ModelManifest.FILE_NAME))
        && !Files.exists(model.resolve(WhisperConfig.FILES.get(0)))
        && SpeechModels.named(model.toString()).isEmpty();
  }

  /**
   * Has the model ready that audio will get on a command's own server. Only that server knows which
   * it is, since one may have been chosen there.
   */
  public void fetchModel(ServerClient client, @Nullable String language, Terminal terminal)
      throws IOException {
    if (!client.isTemporary()) {
      return;
    }
    var query = new StringJoiner("&", "/v1/model?", "");
    Optional.ofNullable(ownPreset()).ifPresent(preset -> query.add("preset=" + preset));
    Optional.ofNullable(language).ifPresent(tag -> query.add("language=" + tag));
    Optional.ofNullable(ownModel())
        .ifPresent(model -> query.add("model=" + URLEncoder.encode(model, StandardCharsets.UTF_8)));
    new ModelFetcher(terminal)
        .fetchIfMissing(client.call("GET", query.toString(), null).path("id").asText());
  }

  private static void addIfMissing(SpeechModel model, ServerClient client, Terminal terminal)
      throws IOException {
    JsonNode listed = client.call("GET", "/v1/models", null).path("models");
    if (!listed.findValuesAsText("id").contains(model.id())) {
      ModelUpload.send(model, client::addModel);
      terminal.note("added the model " + model.id() + " to the server");
    }
  }
}
