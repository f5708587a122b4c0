package io.earshot.search;

/**
 * A place where the query may have been said.
 *
 * @param channel the number that the segment was indexed with
 * @param start its first sample, counted from the start of the recording at 16 kHz
 * @param end the sample after its last
 * @param score the probability that it was said there
 * @param text the words heard there and around it
 */
public record Hit(
    String recording,
    long generation,
    int channel,
    long start,
    long end,
    double score,
    String text) {}
