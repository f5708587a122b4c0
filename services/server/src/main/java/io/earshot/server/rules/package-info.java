/**
 * Saved rules: their results and rates, the reviews of their recordings, and the export for an
 * auditor.
 */
@NullMarked
package io.earshot.server.rules;

import org.jspecify.annotations.NullMarked;
