package io.earshot.speech;

/**
 * A word that a recogniser heard.
 *
 * @param text its spelling
 * @param phones the pronunciation heard, such as {@code "K AE T"}; empty when that is not known
 * @param start its first sample, counted from the start of the recording at {@link
 *     Segment#SAMPLE_RATE}
 * @param end the sample after its last
 * @param confidence the probability that it was said there
 */
public record Word(String text, String phones, long start, long end, float confidence) {}
