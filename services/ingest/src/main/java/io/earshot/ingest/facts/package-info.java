/** Where a recording's date, labels and roles come from: a spreadsheet, its name or its tags. */
@NullMarked
package io.earshot.ingest.facts;

import org.jspecify.annotations.NullMarked;
