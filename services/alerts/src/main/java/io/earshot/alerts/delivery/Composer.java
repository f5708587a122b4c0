package io.earshot.alerts.delivery;

import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Watchlist;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Writes the messages for a destination of any kind. */
public interface Composer {
  /** One alert, or a digest of several. Empty if the team's marks rule them all out. */
  Optional<OutgoingMessage> alerts(Watchlist list, Destination to, List<StoredAlert> alerts);

  /** The report that is due at a time. */
  OutgoingMessage report(Watchlist list, Destination to, Instant due);

  /** A message that shows whether a destination works. */
  OutgoingMessage test(Watchlist list, Destination to);
}
