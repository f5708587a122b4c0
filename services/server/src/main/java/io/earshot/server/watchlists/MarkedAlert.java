package io.earshot.server.watchlists;

import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.schemas.Alert;

/** An alert with what a team's marks make of it. */
public record MarkedAlert(StoredAlert stored, double score, boolean isRight) {
  public Alert alert() {
    return stored.alert();
  }
}
