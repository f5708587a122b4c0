package io.earshot.alerts.delivery;

import io.earshot.net.RemoteFault;
import java.time.Duration;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A receiver answered, and did not take a message. */
final class ReceiverFault extends RemoteFault {
  private static final long serialVersionUID = 1;
  private static final int MAX_EXPLANATION = 300;

  /** What the answer says about later attempts. */
  enum Outlook {
    /** One may succeed. */
    TEMPORARY,
    /** The message itself is at fault, and others may be taken. */
    REJECTED,
    /** The receiver wants nothing more. */
    GONE
  }

  final Outlook outlook;
  final @Nullable Duration retryAfter;

  ReceiverFault(String cause, String explanation, Outlook outlook, @Nullable Duration retryAfter) {
    super(cause + quoted(explanation));
    this.outlook = outlook;
    this.retryAfter = retryAfter;
  }

  private static String quoted(String explanation) {
    String line = explanation.replaceAll("[\\s\\p{C}\\p{Z}]+", " ").strip();
    return line.isEmpty() ? "" : ". It said: " + StringUtils.abbreviate(line, MAX_EXPLANATION);
  }
}
