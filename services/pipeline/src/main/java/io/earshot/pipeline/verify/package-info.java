/**
 * Verification: fetches the archived audio around a hit and has the neural model hear it, for
 * searches and watchlists alike.
 */
@NullMarked
package io.earshot.pipeline.verify;

import org.jspecify.annotations.NullMarked;
