/** The commands that list, show, label and delete what is stored. */
@NullMarked
package io.earshot.cli.recordings;

import org.jspecify.annotations.NullMarked;
