/** Gives the passages of a transcript from elsewhere their channels. */
@NullMarked
package io.earshot.ingest.channels;

import org.jspecify.annotations.NullMarked;
