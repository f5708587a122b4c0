package io.earshot.ingest.feed.hls;

import io.earshot.ingest.feed.hls.HlsPlaylist.Resource;
import io.earshot.ingest.feed.stream.FeedDocuments;
import io.earshot.net.GuardedHttp;
import io.earshot.net.RemoteFault;
import io.earshot.net.StopSignal;
import java.io.IOException;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;

/**
 * Fetches a media playlist and its segments over HTTP.
 *
 * @param imports the variables of the master playlist
 */
public record HlsFetcher(GuardedHttp web, HttpUrl url, Map<String, String> imports, StopSignal stop)
    implements HlsOrigin {
  private static final int MAX_SEGMENT_BYTES = 64 << 20;

  @Override
  public HlsPlaylist playlist() throws IOException {
    try (Response response = web.get(GuardedHttp.request(url).build(), stop)) {
      return HlsPlaylist.parse(FeedDocuments.text(response), response.request().url(), imports);
    }
  }

  @Override
  public byte[] fetch(Resource resource) throws IOException {
    byte[] bytes = fetch(resource.url(), resource.offset(), resource.length());
    HttpUrl key = resource.key();
    if (key == null) {
      return bytes;
    }
    try {
      Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
      cipher.init(
          Cipher.DECRYPT_MODE,
          new SecretKeySpec(fetch(key, 0, 0), "AES"),
          new IvParameterSpec(HexFormat.of().parseHex(resource.iv())));
      return cipher.doFinal(bytes);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new RemoteFault("its key does not decrypt its segments; check it with a player");
    }
  }

  @Override
  public boolean pause(Duration time) {
    return stop.pause(time);
  }

  private byte[] fetch(HttpUrl from, long offset, long length) throws IOException {
    Request.Builder request = GuardedHttp.request(from);
    if (length > 0) {
      request.header("Range", "bytes=" + offset + "-" + (offset + length - 1));
    }
    try (Response response = web.get(request.build(), stop)) {
      InputStream body = response.body().byteStream();
      body.skipNBytes(response.code() == 206 ? 0 : offset);
      byte[] bytes =
          body.readNBytes(
              (int) Math.min(length > 0 ? length : Long.MAX_VALUE, MAX_SEGMENT_BYTES + 1));
      if (bytes.length > MAX_SEGMENT_BYTES) {
        throw new RemoteFault(
            "a segment is over " + (MAX_SEGMENT_BYTES >> 20) + " MiB; choose a smaller variant");
      }
      return bytes;
    }
  }
}
