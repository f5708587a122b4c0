/**
 * Trains the guide, a small network that tells phone states from cepstra, on the states that the
 * acoustic model aligns transcribed speech to.
 */
@NullMarked
package io.earshot.training.guide;

import org.jspecify.annotations.NullMarked;
