package io.earshot.ingest.feed.stream;

import io.earshot.audio.UnreadableAudioException;
import io.earshot.ingest.RefusedException;
import io.earshot.kafka.TopicFollower;
import io.earshot.net.RemoteFault;
import io.earshot.query.IndexUnavailableException;

/** Describes a feed's failure in one line, for its status. */
public final class FeedFaults {
  private FeedFaults() {}

  /** Earshot's own messages hold no URL, so they are shown as they are. */
  public static String describe(Throwable failure) {
    if (failure instanceof RefusedException refusal && refusal.getCause() != null) {
      if (refusal.reason() == RefusedException.Reason.CUT_OFF) {
        return RemoteFault.describe(refusal.getCause());
      } else if (refusal.reason() == RefusedException.Reason.UNAVAILABLE) {
        return "Kafka did not take its audio; check the brokers";
      }
    }
    return failure instanceof UnreadableAudioException
            || failure instanceof RefusedException
            || failure instanceof TopicFollower.UnavailableException
            || failure instanceof IndexUnavailableException
        ? String.valueOf(failure.getMessage())
        : RemoteFault.describe(failure);
  }
}
