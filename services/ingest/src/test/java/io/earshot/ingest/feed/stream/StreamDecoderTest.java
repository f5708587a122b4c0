package io.earshot.ingest.feed.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.audio.ChannelMode;
import io.earshot.audio.LiveReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class StreamDecoderTest {
  private static final Path SAMPLE =
      Path.of(System.getProperty("earshot.root"), "samples", "lighthouse.mp3");

  @Test
  void aCrashOfTheNativeDecoderPartsTheFeedsThatSharedIt() throws Exception {
    var group = new StreamReaders();
    var culprit = new StreamDecoder(group, ChannelMode.MIX);
    var bystander = new StreamDecoder(group, ChannelMode.MIX);
    try (var one = open(culprit);
        var other = open(bystander)) {
      assertThat(other.connection.process()).isSameAs(one.connection.process());
      crash(one);
      assertThatThrownBy(one::read).hasMessageContaining("crashed");
      assertThatThrownBy(other::read).hasMessageContaining("crashed");
    }
    try (var one = open(culprit);
        var other = open(bystander)) {
      crash(one);
      assertThatThrownBy(one::read).hasMessageContaining("crashed");

      try (LiveReader here = LiveReader.open(sample(), ChannelMode.MIX)) {
        for (short[][] block = here.read(); block != null; block = here.read()) {
          assertThat(other.read()).isDeepEqualTo(block);
        }
      }
      assertThat(other.read()).isNull();
    }
  }

  private static StreamDecoder.Stream open(StreamDecoder decoder) throws IOException {
    return decoder.open(SampleDecoder.Source.of(sample()), "");
  }

  private static InputStream sample() throws IOException {
    return new ByteArrayInputStream(Files.readAllBytes(SAMPLE));
  }

  private static void crash(StreamDecoder.Stream stream) throws Exception {
    new ProcessBuilder("sh", "-c", "kill -ABRT " + stream.connection.process().pid())
        .start()
        .waitFor();
    stream.connection.process().waitFor();
  }
}
