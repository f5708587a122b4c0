/** The routes that start, follow and cancel the jobs that decode archived audio again. */
@NullMarked
package io.earshot.server.redecode;

import org.jspecify.annotations.NullMarked;
