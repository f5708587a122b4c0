package io.earshot.alerts.delivery;

import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Watchlist;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Writes the messages for a destination of any kind. */
public interface Composer {
  /** One alert, or a digest of several. Empty if marks or labels now hide them all. */
  Optional<OutgoingMessage> alerts(Watchlist list, Destination to, List<StoredAlert> alerts);

  /** Takes back an alert that was sent. Empty if the receiver is no longer to hear of it. */
  Optional<OutgoingMessage> withdrawal(Watchlist list, Destination to, StoredAlert alert);

  /** The report that is due at a time. */
  OutgoingMessage report(Watchlist list, Destination to, Instant due);

  /** A message that shows whether a destination works. */
  OutgoingMessage test(Watchlist list, Destination to);
}
