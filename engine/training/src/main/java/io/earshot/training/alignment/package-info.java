/** Forced alignment: the best path through the decoder's own graph that says given words. */
@NullMarked
package io.earshot.training.alignment;

import org.jspecify.annotations.NullMarked;
