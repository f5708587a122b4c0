/**
 * Redacts a recording as it arrives, in the index stage. Its words reach the transcripts topic only
 * once it is known which of them to mask.
 */
@NullMarked
package io.earshot.pipeline.redact;

import org.jspecify.annotations.NullMarked;
