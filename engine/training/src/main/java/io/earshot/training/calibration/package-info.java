/**
 * Trains the score: searches decoded speech for terms that were and were not said, and fits the
 * probability that a match is right.
 */
@NullMarked
package io.earshot.training.calibration;

import org.jspecify.annotations.NullMarked;
