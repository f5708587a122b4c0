/**
 * What the three stages share as Kafka Streams applications: settings, dead letters, output and
 * RocksDB stores.
 */
@NullMarked
package io.earshot.pipeline.stream;

import org.jspecify.annotations.NullMarked;
