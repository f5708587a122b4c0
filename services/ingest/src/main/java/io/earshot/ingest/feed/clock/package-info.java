/** Tells when live audio was spoken from when it arrives. */
@NullMarked
package io.earshot.ingest.feed.clock;

import org.jspecify.annotations.NullMarked;
