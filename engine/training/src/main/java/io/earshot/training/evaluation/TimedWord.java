package io.earshot.training.evaluation;

/** A word, in the form in which words are compared, and where it was said or heard. */
record TimedWord(String text, Span span) {}
