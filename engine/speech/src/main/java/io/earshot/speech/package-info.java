/**
 * What the rest of Earshot knows of speech recognition. A front end turns audio into frames, a
 * recogniser turns a segment of frames into words, and all times count samples at 16 kHz.
 */
@NullMarked
package io.earshot.speech;

import org.jspecify.annotations.NullMarked;
