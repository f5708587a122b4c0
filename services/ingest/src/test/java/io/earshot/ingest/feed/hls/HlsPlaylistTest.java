package io.earshot.ingest.feed.hls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.ingest.feed.hls.HlsPlaylist.Part;
import io.earshot.ingest.feed.stream.FeedDocuments;
import io.earshot.net.RemoteFault;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HlsPlaylistTest {
  private static final HttpUrl BASE = HttpUrl.get("http://radio.invalid/live/a.m3u8?token=x+y%3D");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#EXT-X-DATERANGE:ID=\"ad\",DURATION=30",
        "#EXT-X-DATERANGE:START-DATE=\"soon",
        "#EXT-X-VERSION:three",
        "#EXT-X-CUE-OUT:30",
        "#EXT-X-PART:URI=\"{$unknown}\"",
        "#EXT-X-START",
        "#EXT-X-DEFINE:IMPORT=\"unused\"",
        "#EXT-X-PROGRAM-DATE-TIME:yesterday",
        "#EXT-X-TARGETDURATION:6.0",
        "#",
        "# a comment",
        " "
      })
  void aTagThatIsNotNeededFailsNothing(String line) throws RemoteFault {
    HlsPlaylist playlist = parse(line + "\n#EXTINF:5.5,Title, with a comma\n" + line + "\n1.ts");

    assertThat(playlist.targetSeconds()).isEqualTo(6);
    assertThat(playlist.parts()).extracting(Part::seconds).containsExactly(5.5);
    assertThat(playlist.parts().get(0).media().url().encodedPath()).isEqualTo("/live/1.ts");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-01T09:00:00Z",
        "2026-03-01T09:00:00.000",
        "2026-03-01T10:00:00.000+01:00",
        "2026-03-01T10:00:00+0100",
        "2026-03-01T04:00:00-05",
        "2026-03-01 09:00:00z"
      })
  void aDateCountsBothWaysAndIsUtcWithoutAZone(String date) throws RemoteFault {
    String text = "#EXTINF:6\n1\n#EXT-X-PROGRAM-DATE-TIME:" + date + "\n#EXTINF:4\n2\n#EXTINF:6\n3";

    Instant nine = Instant.parse("2026-03-01T09:00:00Z");
    assertThat(parse(text).parts())
        .extracting(Part::time)
        .containsExactly(nine.minusSeconds(6), nine, nine.plusSeconds(4));
  }

  @Test
  void aKeyAppliesOnlyToWhatFollowsIt() throws RemoteFault {
    List<Part> parts =
        parse(
                """
                #EXT-X-MEDIA-SEQUENCE:255
                #EXT-X-MAP:URI="clear.mp4",BYTERANGE="700@20"
                #EXT-X-KEY:METHOD=AES-128,URI="key"
                #EXT-X-KEY:METHOD=SAMPLE-AES,URI="skd://k",KEYFORMAT="com.apple.streamingkeydelivery"
                #EXTINF:6,
                #EXT-X-BYTERANGE:100@720
                all.mp4
                #EXT-X-KEY:METHOD=AES-128,URI="key",IV=0X1F
                #EXT-X-MAP:URI="locked.mp4"
                #EXT-X-KEY:METHOD=NONE
                #EXTINF:6,
                #EXT-X-BYTERANGE:50
                #EXT-X-GAP
                all.mp4
                """)
            .parts();

    assertThat(parts.get(0).header().key()).isNull();
    assertThat(parts.get(0).header().offset()).isEqualTo(20);
    assertThat(parts.get(0).media().iv()).isEqualTo("0".repeat(30) + "ff");
    assertThat(parts.get(1).header().iv()).isEqualTo("0".repeat(30) + "1F");
    assertThat(parts.get(1).media().key()).isNull();
    assertThat(parts.get(1).media().offset()).isEqualTo(820);
    assertThat(parts).extracting(Part::isGap).containsExactly(false, true);
  }

  @Test
  void variablesAreDefinedImportedOrTakenFromTheQuery() throws RemoteFault {
    HlsPlaylist playlist =
        parse(
            """
            #EXT-X-DEFINE:NAME="folder",VALUE="a,$1"
            #EXT-X-DEFINE:IMPORT="host"
            #EXT-X-DEFINE:QUERYPARAM="token"
            #EXTINF:6,
            http://{$host}/{$folder}/1.ts?t={$token}
            """);

    assertThat(playlist.parts().get(0).media().url())
        .hasToString("http://cdn.invalid/a,$1/1.ts?t=x+y=");
  }

  @Test
  void whatCannotBePlayedIsRefusedWithItsCause() {
    assertThatThrownBy(() -> parse("#EXTINF:6,\n{$nowhere}.ts")).hasMessageContaining("variable");
    assertThatThrownBy(() -> parse("1.ts")).hasMessageContaining("EXTINF");
    assertThatThrownBy(() -> parse("#EXT-X-KEY:METHOD=SAMPLE-AES,URI=\"k\"\n#EXTINF:6,\n1.ts"))
        .hasMessageContaining("licensed players");
  }

  @Test
  void aMasterGivesItsAudioThenItsCopiesThenItsVariants() throws RemoteFault {
    HlsMaster master =
        HlsMaster.parse(
            """
            #EXTM3U
            #EXT-X-DEFINE:NAME="b",VALUE="backup"
            #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="French",URI="french"
            #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Main",DEFAULT=YES,URI="main"
            #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="b",NAME="Main",DEFAULT=YES,URI="{$b}-main"
            #EXT-X-STREAM-INF:BANDWIDTH=10,CODECS="avc1.4d401e"
            picture
            #EXT-X-STREAM-INF:BANDWIDTH=900, CODECS="avc1.4d401e,mp4a.40.2",RESOLUTION=?

            large
            #EXT-X-STREAM-INF:BANDWIDTH=64
            # a comment
            small
            #EXT-X-STREAM-INF:BANDWIDTH=64
            {$b}
            """,
            BASE);

    assertThat(master.choices())
        .extracting(url -> url.pathSegments().get(1))
        .containsExactly("main", "backup-main", "small", "backup", "large", "picture");
  }

  private static HlsPlaylist parse(String body) throws RemoteFault {
    String text = FeedDocuments.text(("#EXTM3U\n#EXT-X-TARGETDURATION:6\n" + body).getBytes(UTF_8));
    return HlsPlaylist.parse(text, BASE, Map.of("host", "cdn.invalid"));
  }
}
