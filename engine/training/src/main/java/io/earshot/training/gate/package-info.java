/**
 * Trains the speech gate on speech and on other sounds, recorded and synthesised, all of them heard
 * through simulated rooms and lines.
 */
@NullMarked
package io.earshot.training.gate;

import org.jspecify.annotations.NullMarked;
