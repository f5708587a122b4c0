/**
 * Turns the watchlists into rules that the index stage applies to each transcript as it adds it, so
 * that alerts are written exactly once and have the scores of a search.
 */
@NullMarked
package io.earshot.pipeline.watch;

import org.jspecify.annotations.NullMarked;
