/**
 * A one-node Kafka broker and a Schema Registry that run inside the process, on loopback, for users
 * who have no cluster.
 */
@NullMarked
package io.earshot.pipeline.embedded;

import org.jspecify.annotations.NullMarked;
