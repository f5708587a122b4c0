package io.earshot.ingest.feed.rtsp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigestChallengeTest {
  /** The example of RFC 7616, section 3.9.1. */
  private static final String CHALLENGE =
      "Digest realm=\"http-auth@example.org\", qop=\"auth, auth-int\", algorithm=%s,"
          + " nonce=\"7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v\", opaque=\"FQhe\"";

  @ParameterizedTest
  @CsvSource({
    "SHA-256, MD5, 753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1",
    "MD5, SHA-256, 8ca523f5e9506fed4657c9700eebdbec"
  })
  void theFirstAlgorithmThatIsKnownIsUsed(String first, String second, String response) {
    String header =
        String.join(
            ", ",
            "Basic realm=\"a, Digest b\"",
            CHALLENGE.formatted("SHA-1024"),
            CHALLENGE.formatted(first),
            CHALLENGE.formatted(second));

    assertThat(answer(DigestChallenge.in(header).orElseThrow()))
        .contains("response=\"" + response + '"', "algorithm=" + first, "opaque=\"FQhe\"")
        .contains("qop=auth, nc=00000001");
  }

  @Test
  void eachAnswerIsCountedAndOtherSchemesAreNotAnswered() {
    DigestChallenge challenge = DigestChallenge.in(CHALLENGE.formatted("MD5-sess")).orElseThrow();
    answer(challenge);

    assertThat(answer(challenge)).contains("nc=00000002");
    assertThat(DigestChallenge.in("Basic realm=\"door\", Bearer")).isEmpty();
  }

  private static String answer(DigestChallenge challenge) {
    return challenge.answer(
        "Mufasa",
        "Circle of Life",
        "GET",
        "/dir/index.html",
        "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ");
  }
}
