/** Sharing a cluster that others run: its version, its limits, and which topics are Earshot's. */
@NullMarked
package io.earshot.kafka.external;

import org.jspecify.annotations.NullMarked;
