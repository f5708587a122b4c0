/**
 * Feeds: streams that are pulled or pushed and written to the live lane, and podcasts and folders
 * whose files are uploaded. {@link io.earshot.ingest.feed.Feeds} is the way in.
 */
@NullMarked
package io.earshot.ingest.feed;

import org.jspecify.annotations.NullMarked;
