/**
 * Confluent's wire format and the part of the Schema Registry's REST API that it needs. The record
 * classes of the parent package are generated from the schemas in {@code src/main/avro}.
 */
@NullMarked
package io.earshot.schemas.wire;

import org.jspecify.annotations.NullMarked;
