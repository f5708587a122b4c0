package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One recording of an uploaded transcript. */
record TranscriptSource(TranscriptContent content, boolean namesLanguage, String sha256)
    implements Content.Source {
  @Override
  public Map<String, String> labels() {
    return content.description().getLabels();
  }

  @Override
  public List<String> differences(RecordingStatus same) {
    List<String> names = new ArrayList<>();
    if (namesLanguage
        && !same.hearings().stream().allMatch(one -> content.language().equals(one.language()))) {
      names.add("language");
    }
    if (Descriptions.isOtherTime(content.description().getRecordedAt(), same)) {
      names.add("recorded_at");
    }
    return names;
  }

  @Override
  public Content open(@Nullable RecordingStatus old) {
    return new TranscriptContent(
        content.model(),
        content.language(),
        Descriptions.inherit(content.description(), old),
        content.channels(),
        content.samples(),
        content.backward());
  }
}
