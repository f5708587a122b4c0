/**
 * The index stage, which expands transcripts into postings and keeps each recording's status, and
 * the way to read both: {@link io.earshot.pipeline.index.Index}.
 */
@NullMarked
package io.earshot.pipeline.index;

import org.jspecify.annotations.NullMarked;
