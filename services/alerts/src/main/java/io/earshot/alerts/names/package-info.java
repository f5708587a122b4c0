/** The names on a watchlist: reading them from a file, and the queries that they stand for. */
@NullMarked
package io.earshot.alerts.names;

import org.jspecify.annotations.NullMarked;
