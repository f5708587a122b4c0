/**
 * What a language without a lexicon is searched by: its folded letters, their rough sounds, and its
 * numbers in words. Only this package uses ICU, which loads when such a language is first used.
 */
@NullMarked
package io.earshot.language.letters;

import org.jspecify.annotations.NullMarked;
