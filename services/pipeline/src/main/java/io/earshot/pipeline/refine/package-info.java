/**
 * Decodes archived audio again, in spare time. {@link io.earshot.pipeline.refine.Redecoder} does
 * what a job asks for, and {@link io.earshot.pipeline.refine.Refiner} what seems worth it. Both
 * hand one stretch at a time to the {@link io.earshot.pipeline.refine.Reviser}.
 */
@NullMarked
package io.earshot.pipeline.refine;

import org.jspecify.annotations.NullMarked;
