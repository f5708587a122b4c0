/**
 * Trains phone confusions by aligning the phones that were said with those that the recogniser
 * heard.
 */
@NullMarked
package io.earshot.training.confusions;

import org.jspecify.annotations.NullMarked;
