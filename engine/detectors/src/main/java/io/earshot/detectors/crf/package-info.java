/** The segmental conditional random field, which rescores lattices by detections. */
@NullMarked
package io.earshot.detectors.crf;

import org.jspecify.annotations.NullMarked;
