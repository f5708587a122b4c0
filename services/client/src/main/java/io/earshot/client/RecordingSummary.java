package io.earshot.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A recording's status from the server. It is kept as JSON, since fields may be added. */
public record RecordingSummary(JsonNode json) {
  public String id() {
    return json.path("id").asText();
  }

  /** Where its file is, or else its id. */
  public String location() {
    return json.path("path").asText(id());
  }

  /** In ISO 8601; empty if it has no date. */
  public String recordedAt() {
    return json.path("recorded_at").asText("");
  }

  public Map<String, String> labels() {
    Map<String, String> labels = new TreeMap<>();
    json.path("labels")
        .properties()
        .forEach(one -> labels.put(one.getKey(), one.getValue().asText()));
    return labels;
  }

  public List<String> roles() {
    return json.path("roles").valueStream().map(JsonNode::asText).toList();
  }

  /** Whether its file was sound, and not a transcript. */
  public boolean isAudio() {
    return json.path("channel_choice").isTextual();
  }

  public boolean isIndexed() {
    return json.path("state").asText().equals("indexed");
  }

  public boolean hasFailed() {
    return json.path("state").asText().equals("failed");
  }

  public String error() {
    return json.path("error").asText();
  }

  public String sha256() {
    return json.path("sha256").asText("");
  }

  public double seconds() {
    return json.path("duration").asDouble();
  }

  public double secondsDone() {
    return json.path("progress").asDouble();
  }

  public int channels() {
    return json.path("channels").asInt(1);
  }

  public String channelChoice() {
    return json.path("channel_choice").asText();
  }

  /** Empty if no speech was decoded, and for an imported transcript. */
  public String preset() {
    return json.path("preset").asText("");
  }

  /** The tags of its languages, most speech first. */
  public List<String> languages() {
    return json.path("languages").valueStream().map(JsonNode::asText).toList();
  }

  /** What is masked in it; null for nothing. */
  public @Nullable String redact() {
    return json.path("redact").textValue();
  }

  public String model() {
    return json.path("model").asText("");
  }

  /**
   * Whether all that was heard of it has this {@code model}, {@code preset} or {@code language}.
   */
  public boolean isAllHeardBy(String field, @Nullable String name) {
    return isIndexed()
        && json.path("heard_by")
            .valueStream()
            .allMatch(one -> one.path(field).asText().equals(name));
  }

  public List<String> warnings() {
    return json.path("warnings").valueStream().map(JsonNode::asText).toList();
  }
}
