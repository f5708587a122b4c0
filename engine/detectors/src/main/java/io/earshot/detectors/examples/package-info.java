/** Search by spoken example, and by the hits that were marked. */
@NullMarked
package io.earshot.detectors.examples;

import org.jspecify.annotations.NullMarked;
