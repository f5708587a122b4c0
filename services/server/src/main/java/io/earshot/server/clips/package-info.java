/** Clips as MP3, and signed links to them for people without a key. */
@NullMarked
package io.earshot.server.clips;

import org.jspecify.annotations.NullMarked;
