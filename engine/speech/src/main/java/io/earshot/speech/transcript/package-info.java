/**
 * Writes what was heard in a recording as CTM, plain text, JSON, WebVTT or SubRip. The command line
 * and the HTTP service share it, so that both give the same bytes.
 */
@NullMarked
package io.earshot.speech.transcript;

import org.jspecify.annotations.NullMarked;
