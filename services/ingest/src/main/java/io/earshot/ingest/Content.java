package io.earshot.ingest;

import io.earshot.schemas.ChannelOpened;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** What an upload holds of one recording, ready to be written under a claim. */
interface Content extends Closeable {
  /** Gets a content ready, which is only done for an id that is free. */
  interface Source {
    Content open() throws IOException;
  }

  ChannelOpened description();

  /** Writes all of it, and gives its length in samples once it is durable. */
  long write(RecordingLog log, String id, long generation) throws IOException, InterruptedException;

  /** What the user should know, once it is written. */
  List<String> warnings();

  @Override
  default void close() throws IOException {}
}
