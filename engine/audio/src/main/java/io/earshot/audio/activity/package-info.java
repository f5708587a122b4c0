/** Tells sound that may be speech from silence and steady noise, 10 ms at a time. */
@NullMarked
package io.earshot.audio.activity;

import org.jspecify.annotations.NullMarked;
