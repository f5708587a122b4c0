/** Minimum classification error training of the graph's weights, and the tuning of its baseline. */
@NullMarked
package io.earshot.training.mce;

import org.jspecify.annotations.NullMarked;
