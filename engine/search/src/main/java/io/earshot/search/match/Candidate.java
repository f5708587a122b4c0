package io.earshot.search.match;

/**
 * A stretch of a segment where grams of the query line up.
 *
 * @param segment its number in the view
 * @param first the earliest position at which the query would start, which may be negative
 * @param last the latest
 * @param score equation 4, without the division that all candidates share
 */
record Candidate(int segment, int first, int last, int score) {}
