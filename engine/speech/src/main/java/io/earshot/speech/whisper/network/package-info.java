/** Whisper's weights as ONNX graphs, and running them on audio and tokens. */
@NullMarked
package io.earshot.speech.whisper.network;

import org.jspecify.annotations.NullMarked;
