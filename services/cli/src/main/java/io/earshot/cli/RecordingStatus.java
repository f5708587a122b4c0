package io.earshot.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** The server's account of one recording. It is kept as JSON, since fields may be added. */
record RecordingStatus(JsonNode json) {
  boolean isIndexed() {
    return json.path("state").asText().equals("indexed");
  }

  boolean hasFailed() {
    return json.path("state").asText().equals("failed");
  }

  String error() {
    return json.path("error").asText();
  }

  String sha256() {
    return json.path("sha256").asText();
  }

  double seconds() {
    return json.path("duration").asDouble();
  }

  double secondsDone() {
    return json.path("progress").asDouble();
  }

  int channels() {
    return json.path("channels").asInt(1);
  }

  String channelChoice() {
    return json.path("channel_choice").asText();
  }

  List<String> warnings() {
    return json.path("warnings").valueStream().map(JsonNode::asText).toList();
  }
}
