/**
 * The light pass: the phone head's output, decoded by the beam search on a graph of its own, and
 * weighed together with Whisper's text.
 */
@NullMarked
package io.earshot.speech.whisper.light;

import org.jspecify.annotations.NullMarked;
