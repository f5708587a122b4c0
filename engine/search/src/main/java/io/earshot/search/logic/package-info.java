/** The query language: phrases joined by AND, OR, NOT and NEAR, and how their scores combine. */
@NullMarked
package io.earshot.search.logic;

import org.jspecify.annotations.NullMarked;
