/** Finds what redaction masks: card numbers and other digits in words, and keypad tones. */
@NullMarked
package io.earshot.search.redaction;

import org.jspecify.annotations.NullMarked;
