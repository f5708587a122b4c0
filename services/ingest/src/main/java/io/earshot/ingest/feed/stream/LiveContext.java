package io.earshot.ingest.feed.stream;

import io.earshot.ingest.RecordingLog;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.schemas.OpenRecording;
import io.earshot.search.redaction.Redaction;
import io.micrometer.core.instrument.Counter;
import java.util.Map;
import java.util.Set;

/**
 * What all the streams of a process share.
 *
 * @param log has a producer of its own, so that uploads cannot delay live audio
 * @param writing the recordings that this process is writing now
 * @param redaction what the server masks in every recording
 */
public record LiveContext(
    String instance,
    RecordingLog log,
    ConfigurationTopic.Table<OpenRecording> open,
    Map<String, StreamRecording> writing,
    Set<StreamSession> sessions,
    LiveTranscripts transcripts,
    OverloadPolicy overloadPolicy,
    Redaction redaction,
    Counter audioSeconds) {}
