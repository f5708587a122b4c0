/** Sends alerts, digests and reports to webhooks, Slack, Teams and mailboxes, until they arrive. */
@NullMarked
package io.earshot.alerts.delivery;

import org.jspecify.annotations.NullMarked;
