/** Chooses multi-phone units by their mutual information with the words. */
@NullMarked
package io.earshot.training.units;

import org.jspecify.annotations.NullMarked;
