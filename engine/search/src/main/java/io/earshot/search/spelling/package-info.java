/**
 * Letter-to-sound: a joint n-gram model of letters and phones that pronounces the words which no
 * dictionary has.
 */
@NullMarked
package io.earshot.search.spelling;

import org.jspecify.annotations.NullMarked;
