/**
 * The {@code earshot} command. {@code transcribe} runs the recogniser directly; {@code ingest} and
 * {@code search} are HTTP clients of a server, which they start in the process if none is running.
 */
@NullMarked
package io.earshot.cli;

import org.jspecify.annotations.NullMarked;
