/**
 * Takes audio files and transcripts in. An upload claims its id, is written to Kafka as chunks or
 * segments, and is complete once all of them are durable; deletion is the last step of its life.
 */
@NullMarked
package io.earshot.ingest;

import org.jspecify.annotations.NullMarked;
