/**
 * The stored index: segments, immutable runs of positional phone 5-grams, and their merges. All of
 * its state is in an ordered key-value store that the caller provides.
 */
@NullMarked
package io.earshot.search.index;

import org.jspecify.annotations.NullMarked;
