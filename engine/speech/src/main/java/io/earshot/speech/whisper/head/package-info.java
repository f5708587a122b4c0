/**
 * The phone head: a small network that turns the states of Whisper's encoder into the probabilities
 * of phones.
 */
@NullMarked
package io.earshot.speech.whisper.head;

import org.jspecify.annotations.NullMarked;
