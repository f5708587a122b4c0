/**
 * Trains log-linear models over the paths of lattices: lists, and choices of yes or no, among them.
 */
@NullMarked
package io.earshot.training.linear;

import org.jspecify.annotations.NullMarked;
