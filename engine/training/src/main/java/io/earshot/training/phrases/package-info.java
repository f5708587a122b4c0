/** Aligned speech, and the short phrases that are cut from it. */
@NullMarked
package io.earshot.training.phrases;

import org.jspecify.annotations.NullMarked;
