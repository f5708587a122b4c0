/**
 * The Kafka side of Earshot: its topics, and the stages that take audio chunks through features and
 * decoding into the index. {@link io.earshot.pipeline.Pipeline} starts the stages.
 */
@NullMarked
package io.earshot.pipeline;

import org.jspecify.annotations.NullMarked;
