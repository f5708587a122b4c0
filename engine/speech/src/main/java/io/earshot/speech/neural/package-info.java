/**
 * The careful recogniser: wav2vec 2.0 on ONNX Runtime. Its published weights are turned into 8-bit
 * graphs once; those give the probability of each letter every 20 ms, from which words are read.
 */
@NullMarked
package io.earshot.speech.neural;

import org.jspecify.annotations.NullMarked;
