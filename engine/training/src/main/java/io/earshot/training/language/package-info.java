/**
 * Makes a model's language from a user's text or ARPA file, alone or mixed with another model's.
 */
@NullMarked
package io.earshot.training.language;

import org.jspecify.annotations.NullMarked;
