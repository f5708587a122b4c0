/** Teaches a model new words from a user's list. */
@NullMarked
package io.earshot.training.vocabulary;

import org.jspecify.annotations.NullMarked;
