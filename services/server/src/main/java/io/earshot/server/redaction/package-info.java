/** Redacts what is already stored, and tells the archive which new audio it may keep. */
@NullMarked
package io.earshot.server.redaction;

import org.jspecify.annotations.NullMarked;
