/** Compresses audio for the archive and for clips. */
@NullMarked
package io.earshot.audio.encoding;

import org.jspecify.annotations.NullMarked;
