/**
 * Finds where a term was said. A Searcher parses a query once, runs it on each partition of the
 * index, and merges the partitions' hits.
 */
@NullMarked
package io.earshot.search;

import org.jspecify.annotations.NullMarked;
