package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingStatus;
import java.util.List;

/**
 * The outcome of an accepted upload.
 *
 * @param warnings about the request, such as a parameter that had no effect
 * @param replacedOtherBytes whether it replaced a different file
 */
public record Accepted(RecordingStatus status, List<String> warnings, boolean replacedOtherBytes) {}
