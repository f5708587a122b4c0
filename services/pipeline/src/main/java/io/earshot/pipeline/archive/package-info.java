/**
 * Keeps the audio, as short Opus files in a folder or in S3, and reads any stretch of it back. The
 * archive follows the chunks by itself, so that a slow store holds no search up.
 */
@NullMarked
package io.earshot.pipeline.archive;

import org.jspecify.annotations.NullMarked;
