/** Benchmarks of parts that no command reaches by itself. The scripts in load-tests run them. */
@NullMarked
package io.earshot.loadtests;

import org.jspecify.annotations.NullMarked;
