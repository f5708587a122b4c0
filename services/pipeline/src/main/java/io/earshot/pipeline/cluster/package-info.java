/**
 * What every service needs to speak to Kafka: where the cluster is, its topics, and how records are
 * keyed, partitioned and written.
 */
@NullMarked
package io.earshot.pipeline.cluster;

import org.jspecify.annotations.NullMarked;
