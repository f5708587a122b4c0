package io.earshot.pipeline.index;

/**
 * How far a partition has come with rebuilding its postings.
 *
 * @param requested the number of the last request that it has seen, or 0
 * @param progress the share of the transcripts that it has read again; 1 unless it is running
 */
public record RebuildStatus(long requested, boolean running, double progress) {}
