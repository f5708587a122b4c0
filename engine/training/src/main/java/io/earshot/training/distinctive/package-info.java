/**
 * Learns to detect distinctive features, such as voicing, and tells the speakers' genders apart.
 */
@NullMarked
package io.earshot.training.distinctive;

import org.jspecify.annotations.NullMarked;
