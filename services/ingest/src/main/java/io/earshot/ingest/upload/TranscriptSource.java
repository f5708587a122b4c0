package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.schemas.ChannelOpened;
import io.earshot.search.redaction.Redaction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One recording of an uploaded transcript. */
record TranscriptSource(
    TranscriptContent content,
    RecordingFacts facts,
    boolean namesLanguage,
    Redaction asked,
    Redaction ofServer,
    String sha256)
    implements Content.Source {

  @Override
  public List<String> differences(RecordingStatus same) {
    List<String> names = new ArrayList<>();
    if (namesLanguage
        && !same.hearings().stream().allMatch(one -> content.language().equals(one.language()))) {
      names.add("language");
    }

    if (!same.redaction().includes(asked)) {
      names.add("redact");
    }
    return names;
  }

  @Override
  public Content open(@Nullable RecordingStatus old) {
    return new TranscriptContent(
        content.model(),
        content.language(),
        Descriptions.of(
            ChannelOpened.newBuilder(content.description())
                .setRedact(asked.atLeast(ofServer).nameOrNull())
                .build(),
            facts,
            old),
        content.channels(),
        content.samples(),
        content.backward());
  }
}
