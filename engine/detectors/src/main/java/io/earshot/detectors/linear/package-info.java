/** Log-linear models over named features. */
@NullMarked
package io.earshot.detectors.linear;

import org.jspecify.annotations.NullMarked;
