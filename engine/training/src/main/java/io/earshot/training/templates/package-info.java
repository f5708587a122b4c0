/** Cuts, ranks and tests discriminative word templates. */
@NullMarked
package io.earshot.training.templates;

import org.jspecify.annotations.NullMarked;
