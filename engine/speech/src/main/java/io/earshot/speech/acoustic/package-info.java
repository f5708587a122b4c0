/**
 * Acoustic models: which tied state a phone has in its context, and how likely a frame is in each
 * state. All vector code is behind {@code MixtureKernel}.
 */
@NullMarked
package io.earshot.speech.acoustic;

import org.jspecify.annotations.NullMarked;
