/** Finds long phrases, such as the sentences of a script, where a few of their words differ. */
@NullMarked
package io.earshot.search.sentence;

import org.jspecify.annotations.NullMarked;
