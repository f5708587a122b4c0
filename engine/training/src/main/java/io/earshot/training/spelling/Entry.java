package io.earshot.training.spelling;

/** A word with one of its pronunciations. */
record Entry(String word, String phones) {}
