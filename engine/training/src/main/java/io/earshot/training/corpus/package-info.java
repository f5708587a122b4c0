/**
 * Speech with its true words: reads a Kaldi-style data folder, and has the recogniser decode its
 * recordings as the pipeline would.
 */
@NullMarked
package io.earshot.training.corpus;

import org.jspecify.annotations.NullMarked;
