package io.earshot.ingest.feed.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EpisodeTest {
  private static final String DATE = "<pubDate>Sun, 01 Mar 2026 09:00:00 GMT</pubDate>";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<guid>http://show.invalid/N</guid><link>http://show.invalid/N</link>",
        "<guid>http://show.invalid/N</guid>",
        "<guid isPermaLink=\"false\">N</guid><link>http://show.invalid/</link>",
        "<title>Part N</title><link>http://show.invalid/</link>" + DATE,
        "<title>Part N</title><guid>http://show.invalid/</guid>" + DATE
      })
  void anEpisodeStaysItselfWhenItsAudioMoves(String fields) throws IOException {
    List<String> before = rss(fields, "a").stream().map(Episode::identity).toList();

    assertThat(before).hasSize(2).doesNotHaveDuplicates();
    assertThat(rss(fields, "b")).extracting(Episode::identity).isEqualTo(before);
  }

  @Test
  void whatTheFirstReleaseStoredIsStillRecognised() throws IOException {
    assertThat(rss("<guid>http://show.invalid/N</guid>", "a").get(0).formerIdentity())
        .isEqualTo("http://cdn.invalid/1?ad=a");
    assertThat(rss("<guid isPermaLink=\"false\">N</guid>", "a").get(0).formerIdentity())
        .isEqualTo("1");
  }

  @Test
  void anAtomIdThatIsAlsoTheLinkIsTheIdentity() throws IOException {
    String atom =
        """
        <feed xmlns="http://www.w3.org/2005/Atom"><entry><id>http://show.invalid/1</id>
        <link href="http://show.invalid/1"/><link rel="enclosure" href="http://cdn.invalid/1"/>
        </entry></feed>""";

    assertThat(Episode.allIn(atom.getBytes(UTF_8)))
        .extracting(Episode::identity)
        .containsExactly("http://show.invalid/1");
  }

  @Test
  void aPollIsConditionalUntilSomethingIsDue() {
    HttpUrl url = HttpUrl.get("http://show.invalid/rss");
    var polls = new ConditionalRequests();
    polls.remember(url, Headers.of("etag", "W/\"1\"", "Last-Modified", "Sun, 01 Mar 2026"));

    assertThat(polls.requestFor(url).header("If-None-Match")).isEqualTo("W/\"1\"");
    assertThat(polls.requestFor(url).header("If-Modified-Since")).isEqualTo("Sun, 01 Mar 2026");
    assertThat(polls.requestFor(url.resolve("other")).header("If-None-Match")).isNull();
    polls.forget();
    assertThat(polls.requestFor(url).header("If-None-Match")).isNull();
  }

  private static List<Episode> rss(String fields, String advert) throws IOException {
    var text = new StringBuilder("<rss version=\"2.0\"><channel>");
    for (String number : List.of("1", "2")) {
      text.append(
          "<item>%s<enclosure url=\"http://cdn.invalid/%s?ad=%s\" type=\"audio/mpeg\"/></item>"
              .formatted(fields.replace("N", number), number, advert));
    }
    return Episode.allIn(text.append("</channel></rss>").toString().getBytes(UTF_8));
  }
}
