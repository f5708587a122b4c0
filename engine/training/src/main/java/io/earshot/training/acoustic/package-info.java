/**
 * Trains an acoustic model from transcribed speech: the plan, the speech on disk, Viterbi training
 * of mixtures, and the steps in their order.
 */
@NullMarked
package io.earshot.training.acoustic;

import org.jspecify.annotations.NullMarked;
