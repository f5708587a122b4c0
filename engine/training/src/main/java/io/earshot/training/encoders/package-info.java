/**
 * Learns encoders of minimum distortion and of maximum mutual information, and the tables of
 * discrete models.
 */
@NullMarked
package io.earshot.training.encoders;

import org.jspecify.annotations.NullMarked;
