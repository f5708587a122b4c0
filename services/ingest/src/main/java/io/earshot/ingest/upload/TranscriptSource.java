package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One recording of an uploaded transcript. */
record TranscriptSource(
    TranscriptContent content, RecordingFacts facts, boolean namesLanguage, String sha256)
    implements Content.Source {

  @Override
  public List<String> differences(RecordingStatus same) {
    List<String> names = new ArrayList<>();
    if (namesLanguage
        && !same.hearings().stream().allMatch(one -> content.language().equals(one.language()))) {
      names.add("language");
    }

    return names;
  }

  @Override
  public Content open(@Nullable RecordingStatus old) {
    return new TranscriptContent(
        content.model(),
        content.language(),
        Descriptions.of(content.description(), facts, old),
        content.channels(),
        content.samples(),
        content.backward());
  }
}
