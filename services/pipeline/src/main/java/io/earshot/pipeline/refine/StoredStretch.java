package io.earshot.pipeline.refine;

import io.earshot.archive.Track;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.search.lattice.Stretch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a channel to decode again. No stored transcript lies across either end.
 *
 * @param heard the stretch, with some audio beyond each end that is not at a pause
 * @param old the transcripts in it, without phones and alternatives
 * @param next the span of the first transcript in or after it, if there is one
 */
record StoredStretch(
    Track track, Stretch owned, Stretch heard, List<Transcript> old, @Nullable SegmentSpan next) {}
