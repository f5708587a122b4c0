/**
 * Evidence that the first pass does not use: multi-phone units and word templates. It rescores
 * lattices, ranks a list of entries, and searches by spoken example.
 */
@NullMarked
package io.earshot.detectors;

import org.jspecify.annotations.NullMarked;
