/**
 * Trains letter-to-sound from a pronouncing dictionary: aligns letters with phones, then estimates
 * a pruned n-gram model of the pairs.
 */
@NullMarked
package io.earshot.training.spelling;

import org.jspecify.annotations.NullMarked;
