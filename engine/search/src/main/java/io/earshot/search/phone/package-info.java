/**
 * The phones that the index and the queries share, as small codes, with the classes of sounds that
 * they belong to.
 */
@NullMarked
package io.earshot.search.phone;

import org.jspecify.annotations.NullMarked;
