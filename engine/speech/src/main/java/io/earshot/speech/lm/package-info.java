/** Back-off trigram language models, held in flat arrays that all threads share. */
@NullMarked
package io.earshot.speech.lm;

import org.jspecify.annotations.NullMarked;
