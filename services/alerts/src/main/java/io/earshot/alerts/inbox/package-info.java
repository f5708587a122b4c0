/** The alerts that are kept, with what teams have done about them, for any process that asks. */
@NullMarked
package io.earshot.alerts.inbox;

import org.jspecify.annotations.NullMarked;
