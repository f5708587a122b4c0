/** Mends what FFmpeg's libraries ask of the system, and the samples that they give. */
@NullMarked
package io.earshot.audio.ffmpeg;

import org.jspecify.annotations.NullMarked;
