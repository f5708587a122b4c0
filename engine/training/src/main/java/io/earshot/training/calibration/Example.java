package io.earshot.training.calibration;

/** A match's features, whether it was right, and how many matches it stands for. */
record Example(float[] features, boolean right, float weight) {}
