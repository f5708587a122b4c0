/** The routes of watchlists, their destinations, and the inbox of their alerts. */
@NullMarked
package io.earshot.server.watchlists;

import org.jspecify.annotations.NullMarked;
