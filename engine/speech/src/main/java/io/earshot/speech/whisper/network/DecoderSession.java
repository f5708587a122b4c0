package io.earshot.speech.whisper.network;

import io.earshot.speech.onnx.OnnxSession;

/**
 * A decoder's graph, loaded.
 *
 * @param tokens those that it predicts, in rising order
 */
record DecoderSession(OnnxSession session, int[] tokens) {}
