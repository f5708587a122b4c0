/**
 * Connections to addresses that users name. Every socket is checked as it connects, so neither a
 * redirect nor a name that changes its address leads anywhere that is not allowed.
 */
@NullMarked
package io.earshot.ingest.net;

import org.jspecify.annotations.NullMarked;
