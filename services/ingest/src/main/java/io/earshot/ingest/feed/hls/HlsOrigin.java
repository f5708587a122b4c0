package io.earshot.ingest.feed.hls;

import io.earshot.ingest.feed.hls.HlsPlaylist.Resource;
import java.io.IOException;
import java.time.Duration;

/** The server of one HLS media playlist. */
interface HlsOrigin {
  HlsPlaylist playlist() throws IOException;

  /** The bytes, decrypted. */
  byte[] fetch(Resource resource) throws IOException;

  /** Lets time pass before the server is asked again. False if the feed has been stopped. */
  boolean pause(Duration time);
}
