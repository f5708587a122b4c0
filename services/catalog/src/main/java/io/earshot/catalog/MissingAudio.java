package io.earshot.catalog;

import io.earshot.schemas.Gap;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.lattice.Stretch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the parts of a recording that are not indexed, where NOT cannot be decided. */
public final class MissingAudio {
  private MissingAudio() {}

  /** The audio within the filter that is still to come, never arrived or could not be decoded. */
  public static List<Stretch> in(RecordingStatus recording, Filter filter, Catalog catalog) {
    boolean finished = recording.state() == RecordingStatus.State.INDEXED;
    if (finished && recording.warnings().isEmpty()) {
      return List.of();
    }
    List<Stretch> missing = new ArrayList<>();
    recording.erasures().deletions().parts().stream()
        .filter(part -> part.channel() == 0 || filter.admitsChannel(part.channel()))
        .forEach(part -> missing.add(part.stretch()));
    Map<Integer, Long> reached = new HashMap<>();
    Iterable<TranscriptRecord> events =
        catalog
                .events(recording.id(), recording.generation())
                .filter(event -> filter.admitsChannel(event.getChannel()))
            ::iterator;
    for (TranscriptRecord event : events) {
      if (event.getBody() instanceof Gap gap) {
        missing.add(new Stretch(gap.getStart(), gap.getEnd()));
      } else if (event.getBody() instanceof Transcript transcript) {
        SegmentSpan span = transcript.getSpan();
        if (!finished) {
          missing.add(
              new Stretch(reached.getOrDefault(event.getChannel(), 0L), span.getPreviousEnd()));
        }
        if (transcript.getFailure() != null) {
          missing.add(new Stretch(span.getOwnedStart(), span.getOwnedEnd()));
        }
        reached.put(event.getChannel(), span.getOwnedEnd());
      }
    }
    for (int channel = 1; !finished && channel <= recording.channels(); channel++) {
      if (filter.admitsChannel(channel)) {
        missing.add(new Stretch(reached.getOrDefault(channel, 0L), Stretch.ALL.end()));
      }
    }
    Stretch range = filter.range(recording);
    return missing.stream().filter(range::overlaps).map(range::within).toList();
  }
}
