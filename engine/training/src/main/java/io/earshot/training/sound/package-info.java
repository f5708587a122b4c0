/**
 * Simulated rooms, lines, noise and speeds, which make more to learn from out of the same audio.
 */
@NullMarked
package io.earshot.training.sound;

import org.jspecify.annotations.NullMarked;
