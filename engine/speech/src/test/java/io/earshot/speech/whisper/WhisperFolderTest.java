package io.earshot.speech.whisper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.onnxruntime.platform.Fp16Conversions;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.speech.Preset;
import io.earshot.speech.Recognition;
import io.earshot.speech.Samples;
import io.earshot.speech.Segment;
import io.earshot.speech.model.ModelArchive;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A very small English-only model with random weights in 16 bits, as Transformers would save it.
 */
class WhisperFolderTest {
  private static final int WIDTH = 64;
  private static final int MELS = 128;
  private static final int TOKENS = 260;

  @TempDir private Path folder;
  private Path published;
  private final Map<String, Object> header = new LinkedHashMap<>();
  private int bytes;

  @BeforeEach
  void publish() throws IOException {
    System.setProperty("earshot.models", folder.resolve("models").toString());
    published = Files.createDirectory(folder.resolve("my whisper"));
    Files.writeString(
        published.resolve("config.json"),
        """
        {"model_type": "whisper", "d_model": 64, "num_mel_bins": 128, "vocab_size": 260,
         "encoder_layers": 1, "decoder_layers": 1,
         "encoder_attention_heads": 1, "decoder_attention_heads": 1}""");
    Files.writeString(
        published.resolve("generation_config.json"),
        """
        {"eos_token_id": 256, "decoder_start_token_id": 257, "no_timestamps_token_id": 259}""");
    Map<String, Integer> tokens = new HashMap<>();
    IntStream.rangeClosed('!', 0x143)
        .filter(c -> c < 0x7F || (c > 0xA0 && c != 0xAD))
        .forEach(c -> tokens.put(Character.toString(c), tokens.size()));
    new ObjectMapper().writeValue(published.resolve("vocab.json").toFile(), tokens);
    describeArrays();
    writeWeights();
  }

  @AfterEach
  void forget() {
    System.clearProperty("earshot.models");
  }

  @Test
  void aPublishedFolderIsConvertedOnceAndRunsAndTravelsAsAnArchive() throws IOException {
    SpeechModel model = SpeechModels.open(published);
    Path zip = folder.resolve("model.zip");
    ModelArchive.write(model, zip);
    SpeechModel copy = ModelArchive.unpack(zip, folder.resolve("received"));

    assertThat(model.name()).isEqualTo("my-whisper");
    assertThat(model.detectsLanguage()).isFalse();
    assertThat(SpeechModels.open(published).source()).isEqualTo(model.source());
    assertThat(copy.id()).isEqualTo(model.id());
    short[] samples = Arrays.copyOf(Samples.story(), Segment.SAMPLE_RATE);
    var segment = new Segment(0, 0, samples.length, WaveformFrontEnd.frames(samples));
    Recognition heard = model.newRecogniser(Preset.DEFAULT, null).recognise(segment);
    assertThat(heard.language()).isEqualTo("en");
    assertThat(copy.newRecogniser(Preset.DEFAULT, null).recognise(segment)).isEqualTo(heard);
  }

  @Test
  void whatIsMissingDamagedOrOfAnotherShapeIsNamed() throws IOException {
    Path own = folder.resolve("own");
    SpeechModels.open(published).copyTo(own);
    Files.writeString(own.resolve("decoder.bin"), "x", StandardOpenOption.APPEND);
    assertThatThrownBy(() -> SpeechModels.open(own).check())
        .hasMessageContaining("decoder.bin is damaged");

    header.remove("model.encoder.conv2.bias");
    writeWeights();
    assertThatThrownBy(() -> SpeechModels.open(published))
        .hasMessageContaining("conv2.bias is missing");

    Files.delete(published.resolve("vocab.json"));
    assertThatThrownBy(() -> SpeechModels.open(published))
        .hasMessageContaining("vocab.json is missing");
  }

  private void describeArrays() {
    layer("encoder.conv1", WIDTH, MELS, 3);
    layer("encoder.conv2", WIDTH, WIDTH, 3);
    layer("encoder.embed_positions", 1500, WIDTH);
    layer("decoder.embed_positions", 448, WIDTH);
    layer("decoder.embed_tokens", TOKENS, WIDTH);
    for (String side : List.of("encoder.", "decoder.")) {
      layer(side + "layer_norm", WIDTH);
      layer(side + "layers.0.final_layer_norm", WIDTH);
      layer(side + "layers.0.fc1", 4 * WIDTH, WIDTH);
      layer(side + "layers.0.fc2", WIDTH, 4 * WIDTH);
      for (String attention : List.of("layers.0.self_attn", "layers.0.encoder_attn")) {
        layer(side + attention + "_layer_norm", WIDTH);
        Stream.of("q", "k", "v", "out")
            .forEach(part -> layer(side + attention + "." + part + "_proj", WIDTH, WIDTH));
      }
    }
  }

  private void layer(String name, int... shape) {
    array(name + ".weight", shape);
    array(name + ".bias", shape[0]);
  }

  private void array(String name, int... shape) {
    int end = bytes + Short.BYTES * IntStream.of(shape).reduce(1, Math::multiplyExact);
    header.put(
        "model." + name,
        Map.of("dtype", "F16", "shape", shape, "data_offsets", List.of(bytes, end)));
    bytes = end;
  }

  private void writeWeights() throws IOException {
    byte[] json = new ObjectMapper().writeValueAsBytes(header);
    ByteBuffer file =
        ByteBuffer.allocate(Long.BYTES + json.length + bytes).order(ByteOrder.LITTLE_ENDIAN);
    file.putLong(json.length).put(json);
    var random = new Random(1);
    while (file.hasRemaining()) {
      file.putShort(Fp16Conversions.floatToFp16((float) random.nextGaussian() / 4));
    }
    Files.write(published.resolve("model.safetensors"), file.array());
  }
}
