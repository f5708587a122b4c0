package io.earshot.training.evaluation;

/** A hit of a search, with the probability that it is right. */
record Detection(Span span, double score) {}
