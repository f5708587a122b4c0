/** The query language: phrases joined and restricted by operators, and how their scores combine. */
@NullMarked
package io.earshot.search.logic;

import org.jspecify.annotations.NullMarked;
