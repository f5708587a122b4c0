/**
 * Fits the acoustic model to a user's speech, by MLLR and MAP. Decoding costs the same afterwards.
 */
@NullMarked
package io.earshot.training.adaptation;

import org.jspecify.annotations.NullMarked;
