package io.earshot.net;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.ProtocolException;
import java.net.UnknownHostException;
import javax.net.ssl.SSLException;

/** A source or a webhook failed. The message names the cause and the fix, and holds no URL. */
public class RemoteFault extends IOException {
  /** The description of a failure that is no fault of the connection. */
  public static final String UNEXPECTED = "it failed unexpectedly; see the log of Earshot's server";

  private static final long serialVersionUID = 1;

  public RemoteFault(String message) {
    super(message);
  }

  /**
   * Describes a failure in one line. Libraries' messages are left out, since they may quote a URL.
   */
  public static String describe(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof AddressRule.Refused) {
        return AddressRule.REFUSAL;
      }
    }
    if (failure instanceof RemoteFault) {
      return String.valueOf(failure.getMessage());
    } else if (failure instanceof UnknownHostException) {
      return "its host is unknown; check the URL and the network";
    } else if (failure instanceof ConnectException) {
      return "its host refuses connections on that port; check the URL, and that its server runs";
    } else if (failure instanceof InterruptedIOException) {
      return "it sent nothing for "
          + GuardedHttp.TIMEOUT.toSeconds()
          + " seconds; check its server";
    } else if (failure instanceof NoRouteToHostException) {
      return "its host cannot be reached; check the URL and the network";
    } else if (failure instanceof ProtocolException) {
      return "its answer is cut off, is not HTTP, or redirects without end; check the URL";
    } else if (failure instanceof SSLException) {
      return "no secure connection could be made; check its certificate, and that it speaks https";
    }
    return failure instanceof IOException
        ? "the connection broke off; check its server and the network"
        : UNEXPECTED;
  }
}
