/** Multi-phone units: their inventory, and the decoder that detects them. */
@NullMarked
package io.earshot.detectors.units;

import org.jspecify.annotations.NullMarked;
