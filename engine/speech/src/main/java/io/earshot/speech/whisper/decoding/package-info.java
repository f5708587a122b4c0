/** From the network's token probabilities to written words, with their times and alternatives. */
@NullMarked
package io.earshot.speech.whisper.decoding;

import org.jspecify.annotations.NullMarked;
