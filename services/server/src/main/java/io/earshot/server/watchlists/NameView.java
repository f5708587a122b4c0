package io.earshot.server.watchlists;

import io.earshot.schemas.WatchedName;
import io.earshot.server.http.Bodies;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A watched name as the HTTP API takes and shows it. */
record NameView(
    @Nullable String name,
    @Nullable List<String> spellings,
    @Nullable List<String> soundsLike,
    @Nullable Map<String, List<String>> labels) {
  static NameView of(WatchedName name) {
    return new NameView(
        name.getName(), name.getSpellings(), name.getSoundsLike(), name.getLabels());
  }

  WatchedName toName() {
    return new WatchedName(
        Bodies.required(name, "name").strip(),
        Objects.requireNonNullElse(spellings, List.of()),
        Objects.requireNonNullElse(soundsLike, List.of()),
        Objects.requireNonNullElse(labels, Map.of()));
  }
}
