/**
 * Trains the phone head on Whisper's frozen encoder, by connectionist temporal classification
 * (CTC).
 */
@NullMarked
package io.earshot.training.head;

import org.jspecify.annotations.NullMarked;
