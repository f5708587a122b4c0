package io.earshot.ingest.feed.hls;

import io.earshot.ingest.feed.hls.HlsLines.Line;
import io.earshot.net.RemoteFault;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import okhttp3.HttpUrl;

/**
 * An HLS master playlist.
 *
 * @param choices the media playlists to try, best first: the default audio rendition and its copies
 *     in other groups, then the variants from the smallest
 * @param variables those that a media playlist may import
 */
public record HlsMaster(List<HttpUrl> choices, Map<String, String> variables) {
  public static boolean isOne(String text) {
    return text.contains("#EXT-X-STREAM-INF");
  }

  public static HlsMaster parse(String text, HttpUrl base) throws RemoteFault {
    var lines = new HlsLines(text, base, Map.of());
    List<Map<String, String>> renditions = new ArrayList<>();
    List<Map<String, String>> variants = new ArrayList<>();
    Map<String, String> variant = null;
    for (Line line : lines.all) {
      if (line.tag().equals("EXT-X-MEDIA") && "AUDIO".equals(line.attributes().get("TYPE"))) {
        renditions.add(line.attributes());
      } else if (line.tag().equals("EXT-X-STREAM-INF")) {
        variant = new HashMap<>(line.attributes());
      } else if (line.tag().isEmpty() && variant != null) {
        variant.put("URI", line.value());
        variants.add(variant);
        variant = null;
      }
    }
    renditions.sort(Comparator.comparing(each -> !"YES".equals(each.get("DEFAULT"))));
    variants.sort(
        Comparator.comparing(HlsMaster::isPictureOnly).thenComparingDouble(HlsMaster::bandwidth));
    List<Map<String, String>> wanted = new ArrayList<>();
    // A rendition without a URI is in the variants.
    if (!renditions.isEmpty() && renditions.get(0).containsKey("URI")) {
      renditions.stream().filter(each -> isCopy(each, renditions.get(0))).forEach(wanted::add);
    }
    wanted.addAll(variants);
    Set<HttpUrl> choices = new LinkedHashSet<>();
    RemoteFault fault = HlsLines.malformed("it names no stream");
    for (Map<String, String> each : wanted) {
      try {
        choices.add(lines.url(each.get("URI")));
      } catch (RemoteFault e) {
        fault = e;
      }
    }
    if (choices.isEmpty()) {
      throw fault;
    }
    return new HlsMaster(List.copyOf(choices), lines.variables);
  }

  private static boolean isCopy(Map<String, String> one, Map<String, String> other) {
    return Objects.equals(one.get("NAME"), other.get("NAME"))
        && Objects.equals(one.get("LANGUAGE"), other.get("LANGUAGE"));
  }

  private static boolean isPictureOnly(Map<String, String> variant) {
    return Arrays.stream(variant.getOrDefault("CODECS", "").split(",", -1))
        .allMatch(codec -> codec.strip().matches("(avc|hvc|hev|av0|vp0|dvh).*"));
  }

  private static double bandwidth(Map<String, String> variant) {
    String text = variant.getOrDefault("BANDWIDTH", "");
    return text.matches("\\d+(\\.\\d+)?") ? Double.parseDouble(text) : Double.MAX_VALUE;
  }
}
