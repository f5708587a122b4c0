package io.earshot.server.watchlists;

import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.schemas.Alert;

/**
 * An alert with what a team's marks make of it.
 *
 * @param alert as it was when it was read, since a report must not change while it is written
 */
public record MarkedAlert(StoredAlert stored, Alert alert, double score, boolean isRight) {}
