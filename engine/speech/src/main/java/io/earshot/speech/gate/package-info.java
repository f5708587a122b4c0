/**
 * A small trained classifier that tells speech from barks, beeps and music, so that a segment with
 * no speech in it is never decoded.
 */
@NullMarked
package io.earshot.speech.gate;

import org.jspecify.annotations.NullMarked;
