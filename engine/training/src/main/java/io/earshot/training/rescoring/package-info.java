/** Trains the direct model and the segmental CRF. */
@NullMarked
package io.earshot.training.rescoring;

import org.jspecify.annotations.NullMarked;
