/**
 * Measures a recogniser and a search against what was truly said: word errors as sclite counts
 * them, and NIST's measures of term detection. {@link Evaluation} is the way in.
 */
@NullMarked
package io.earshot.training.evaluation;

import org.jspecify.annotations.NullMarked;
