/** What people are sent: reports, and the messages for Slack, Teams, e-mail and webhooks. */
@NullMarked
package io.earshot.server.reports;

import org.jspecify.annotations.NullMarked;
