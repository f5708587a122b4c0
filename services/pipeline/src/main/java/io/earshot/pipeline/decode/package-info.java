/**
 * The decode stage, which turns segments into transcripts. It keeps no state, so the segments of
 * one file spread over all cores.
 */
@NullMarked
package io.earshot.pipeline.decode;

import org.jspecify.annotations.NullMarked;
