/**
 * From what a person types to phones: the syntax of a query, the spoken forms of numbers and
 * abbreviations, and pronunciations from the lexicon or from the spelling.
 */
@NullMarked
package io.earshot.search.query;

import org.jspecify.annotations.NullMarked;
