package io.earshot.ingest.feed.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/** A server's challenge for Digest authentication (RFC 7616), and the answers to it. */
final class DigestChallenge {
  private static final Map<String, String> ALGORITHMS =
      Map.of("MD5", "MD5", "SHA-256", "SHA-256", "SHA-512-256", "SHA-512/256");
  private static final String SESSION = "-SESS";

  /** A scheme, or a parameter with its value. */
  private static final Pattern ELEMENT =
      Pattern.compile("([\\w*-]++)(?:\\s*+=\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^,\\s]*+)))?");

  private final Map<String, String> fields;
  private int count;

  private DigestChallenge(Map<String, String> fields) {
    this.fields = fields;
  }

  /** The first challenge in a WWW-Authenticate header that can be answered, as section 3.7 asks. */
  static Optional<DigestChallenge> in(String header) {
    List<DigestChallenge> all = new ArrayList<>();
    Map<String, String> fields = new HashMap<>();
    for (Matcher next = ELEMENT.matcher(header); next.find(); ) {
      String name = next.group(1).toLowerCase(Locale.ROOT);
      if (next.group(2) != null) {
        fields.put(name, next.group(2).replaceAll("\\\\(.)", "$1"));
      } else if (next.group(3) != null) {
        fields.put(name, next.group(3));
      } else {
        fields = new HashMap<>();
        if (name.equals("digest")) {
          all.add(new DigestChallenge(fields));
        }
      }
    }
    return all.stream()
        .filter(each -> ALGORITHMS.containsKey(each.algorithm().replace(SESSION, "")))
        .findFirst();
  }

  /** The value of Authorization for a request without a body. */
  String answer(String user, String password, String method, String target, String clientNonce) {
    String nonce = field("nonce");
    String number = "%08x".formatted(++count);
    List<String> offered = List.of(field("qop").split("\\s*,\\s*", -1));
    String qop = offered.contains("auth") ? "auth" : offered.contains("auth-int") ? "auth-int" : "";
    boolean isSession = algorithm().endsWith(SESSION);
    String secret = hash(user, field("realm"), password);
    secret = isSession ? hash(secret, nonce, clientNonce) : secret;
    String request = qop.equals("auth-int") ? hash(method, target, hash("")) : hash(method, target);
    boolean hidesUser = field("userhash").equalsIgnoreCase("true");
    List<String> parts = new ArrayList<>();
    parts.add(quoted("username", hidesUser ? hash(user, field("realm")) : user));
    parts.add(quoted("realm", field("realm")));
    parts.add(quoted("nonce", nonce));
    parts.add(quoted("uri", target));
    parts.add(
        quoted(
            "response",
            qop.isEmpty()
                ? hash(secret, nonce, request)
                : hash(secret, nonce, number, clientNonce, qop, request)));
    if (fields.containsKey("algorithm")) {
      parts.add("algorithm=" + field("algorithm"));
    }
    if (!qop.isEmpty()) {
      parts.add("qop=" + qop + ", nc=" + number);
    }
    if (!qop.isEmpty() || isSession) {
      parts.add(quoted("cnonce", clientNonce));
    }
    if (fields.containsKey("opaque")) {
      parts.add(quoted("opaque", field("opaque")));
    }
    if (hidesUser) {
      parts.add("userhash=true");
    }
    return "Digest " + String.join(", ", parts);
  }

  private String algorithm() {
    return fields.getOrDefault("algorithm", "MD5").toUpperCase(Locale.ROOT);
  }

  private String hash(String... parts) {
    return new DigestUtils(ALGORITHMS.get(algorithm().replace(SESSION, "")))
        .digestAsHex(String.join(":", parts).getBytes(UTF_8));
  }

  private String field(String name) {
    return fields.getOrDefault(name, "");
  }

  private static String quoted(String name, String value) {
    return name + "=\"" + value.replaceAll("\\p{Cc}", "").replaceAll("[\"\\\\]", "\\\\$0") + '"';
  }
}
