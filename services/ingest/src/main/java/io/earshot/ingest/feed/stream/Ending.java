package io.earshot.ingest.feed.stream;

/** How a source came to an end without failing. */
public enum Ending {
  /** A live stream broke off, and should be there. */
  DROPPED,
  /** A source that was live says that it is over. It may begin again. */
  OFF_AIR,
  /** A recording has been heard to its end. */
  FINISHED
}
