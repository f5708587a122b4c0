/**
 * Where the trained parts of search are kept: in a model's folder if it has its own, and otherwise
 * among the resources that come with Earshot.
 */
@NullMarked
package io.earshot.search.trained;

import org.jspecify.annotations.NullMarked;
