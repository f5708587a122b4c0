/**
 * Switches a running system's model. The model goes through Kafka, so that every process can get
 * it, and so does the choice, so that it outlasts a restart.
 */
@NullMarked
package io.earshot.pipeline.models;

import org.jspecify.annotations.NullMarked;
