/**
 * Cuts one channel's audio into segments of frames, at pauses where there are any. All state can be
 * saved, so a stream processor can stop and go on.
 */
@NullMarked
package io.earshot.speech.segment;

import org.jspecify.annotations.NullMarked;
