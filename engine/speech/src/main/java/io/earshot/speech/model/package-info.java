/**
 * A model is a folder with a versioned manifest. This package opens one and wires its parts into a
 * front end and recognisers.
 */
@NullMarked
package io.earshot.speech.model;

import org.jspecify.annotations.NullMarked;
