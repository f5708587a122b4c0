/**
 * Measures accuracy against speed over many settings, and draws the best that each model reaches.
 */
@NullMarked
package io.earshot.training.frontier;

import org.jspecify.annotations.NullMarked;
