/**
 * Fits Gaussians, mixtures, context trees and linear transforms to vectors. It knows nothing of
 * files or audio.
 */
@NullMarked
package io.earshot.training.statistics;

import org.jspecify.annotations.NullMarked;
