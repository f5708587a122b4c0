/**
 * The HTTP service, and {@link io.earshot.query.Server}, which starts it together with the other
 * roles of a process.
 */
@NullMarked
package io.earshot.query;

import org.jspecify.annotations.NullMarked;
