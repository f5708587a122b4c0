/**
 * Approximate matching: phone confusions, the ranking of candidates by their 5-grams, alignment
 * with the words heard and their alternatives, and the calibration of scores.
 */
@NullMarked
package io.earshot.search.match;

import org.jspecify.annotations.NullMarked;
