/** Words and their pronunciations, read from dictionaries in CMU's format. */
@NullMarked
package io.earshot.speech.lexicon;

import org.jspecify.annotations.NullMarked;
