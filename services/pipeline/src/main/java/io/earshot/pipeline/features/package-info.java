/**
 * The features stage. It puts each channel's chunks in order, notes gaps, and cuts the speech into
 * numbered segments of frames.
 */
@NullMarked
package io.earshot.pipeline.features;

import org.jspecify.annotations.NullMarked;
