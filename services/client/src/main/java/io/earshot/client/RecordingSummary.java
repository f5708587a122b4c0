package io.earshot.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A recording's status from the server. It is kept as JSON, since fields may be added. */
public record RecordingSummary(JsonNode json) {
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

  /** Takes {@code key:value}. */
  public boolean hasLabel(String label) {
    String[] parts = label.split(":", 2);
    return parts.length == 2 && parts[1].equals(json.path("labels").path(parts[0]).textValue());
  }

  public boolean hasLabelsOf(RecordingSummary other) {
    return json.path("labels").equals(other.json.path("labels"));
  }

  public List<String> warnings() {
    return json.path("warnings").valueStream().map(JsonNode::asText).toList();
  }
}
