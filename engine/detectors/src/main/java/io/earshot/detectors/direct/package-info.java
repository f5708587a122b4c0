/** The direct model, which scores whole hypotheses against a short utterance. */
@NullMarked
package io.earshot.detectors.direct;

import org.jspecify.annotations.NullMarked;
