/** JMH benchmarks of what a frame goes through, beside the limits of the machine that runs them. */
@NullMarked
package io.earshot.loadtests.kernels;

import org.jspecify.annotations.NullMarked;
