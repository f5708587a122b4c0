/**
 * Takes audio files in. An upload claims its id, is cut into chunks on Kafka, and is complete once
 * all of them are durable; deletion is the last step of the same life.
 */
@NullMarked
package io.earshot.ingest;

import org.jspecify.annotations.NullMarked;
