package io.earshot.net;

/** A server answered with an error. */
public final class StatusFault extends RemoteFault {
  private static final long serialVersionUID = 1;

  private final int status;

  /** The fault for a status of HTTP or RTSP. */
  public StatusFault(int status) {
    super(
        "its server answered with status %d; check %s"
            .formatted(
                status,
                status == 401 || status == 403
                    ? "the URL's user and password"
                    : status < 500 ? "the URL" : "that server"));
    this.status = status;
  }

  /** Whether the server says that it has no such thing. */
  public boolean isNotFound() {
    return status == 404 || status == 410;
  }
}
