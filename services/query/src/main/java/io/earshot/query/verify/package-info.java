/** Rescores hits from their archived audio, with Whisper or with templates, and looks up marks. */
@NullMarked
package io.earshot.query.verify;

import org.jspecify.annotations.NullMarked;
