/**
 * Writes what was heard as CTM, plain text, JSON, WebVTT or SubRip, and reads the transcripts of
 * other tools. The command line and the HTTP service share it, so that both agree to the byte.
 */
@NullMarked
package io.earshot.speech.transcript;

import org.jspecify.annotations.NullMarked;
