/**
 * Whisper (Radford and others, 2022) as a speech model: its folders, its front end and its
 * recogniser.
 */
@NullMarked
package io.earshot.speech.whisper;

import org.jspecify.annotations.NullMarked;
