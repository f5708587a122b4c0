/**
 * Repeats each paper's main experiment on the user's speech, and sets the results beside the
 * paper's.
 */
@NullMarked
package io.earshot.training.recipe;

import org.jspecify.annotations.NullMarked;
