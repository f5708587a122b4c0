package io.earshot.server.feeds;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.ingest.feed.Feeds;
import io.earshot.ingest.feed.stream.PushedStream;
import io.earshot.ingest.feed.stream.Utterances;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.IdRules;
import io.earshot.server.hits.HitView;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.UnknownNames;
import io.earshot.server.search.SearchRequest;
import io.earshot.speech.Word;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.eclipse.jetty.websocket.api.Callback;
import org.eclipse.jetty.websocket.api.Session;
import org.eclipse.jetty.websocket.api.StatusCode;
import org.jspecify.annotations.Nullable;

/**
 * One client that speaks the protocol of Vosk's server: {@code config} gets no answer, and each
 * message of audio, {@code reset} and {@code eof} gets exactly one.
 */
final class VoskConversation {
  private static final int DEFAULT_RATE = 8000;
  private static final int MIN_RATE = 8000;
  private static final int MAX_RATE = 192_000;

  /** Replies are dropped once this many are unread, for a client that only sends. */
  private static final int MAX_UNREAD = 256;

  private static final Set<String> MESSAGES = Set.of("config", "eof", "reset");
  private static final Set<String> SETTINGS =
      Set.of("sample_rate", "start", "words", "max_alternatives");

  /** Vosk's clients must work unchanged, so these get a warning and not a refusal. */
  private static final Set<String> VOSK_ONLY = Set.of("phrase_list", "model");

  private interface Step {
    void take() throws IOException, InterruptedException;
  }

  private final Feeds feeds;
  private final String feed;
  private final Session session;
  private final Runnable accessCheck;
  private final AtomicInteger unread = new AtomicInteger();
  private volatile @Nullable PushedStream stream;
  private volatile boolean isOver;
  private volatile boolean isEnding;
  private int rate = DEFAULT_RATE;
  private @Nullable Instant start;
  private boolean showsWords = true;
  private boolean listsAlternatives;
  private @Nullable String warning;

  VoskConversation(Feeds feeds, String feed, Session session, Runnable accessCheck) {
    this.accessCheck = accessCheck;
    this.feeds = feeds;
    this.feed = feed;
    this.session = session;
  }

  void open(@Nullable String query) {
    guarded(
        () -> {
          IdRules.check(feed);
          rate = new Parameters(query).integer("sample_rate", DEFAULT_RATE, MIN_RATE, MAX_RATE);
        });
  }

  void text(String text) {
    guarded(
        () -> {
          JsonNode message = Json.MAPPER.readTree(text);
          if (message.size() > 1) {
            throw new IllegalArgumentException("a text message has one field; send each by itself");
          }
          UnknownNames.refuse("field", message::fieldNames, MESSAGES);
          if (message.has("config")) {
            configure(message.path("config"));
          } else if (message.has("eof")) {
            // On a thread of its own, so that the client's pings are answered while it waits.
            isEnding = true;
            Daemons.named("earshot-vosk-end")
                .newThread(() -> attempt(this::finishAndClose))
                .start();
          } else if (message.has("reset")) {
            withoutIdleTimeout(this::finish);
          } else {
            throw new IllegalArgumentException(
                "a text message must have config, reset or eof; send audio as binary");
          }
        });
  }

  void audio(ByteBuffer data) {
    guarded(
        () -> {
          PushedStream open = stream;
          if (open == null) {
            skipWavHeader(data);
            open = feeds.push(feed, rate);
            stream = open;
            if (start != null) {
              open.beganAt(start);
            }
          }
          byte[] bytes = new byte[data.remaining()];
          data.get(bytes);
          PushedStream target = open;
          withoutIdleTimeout(
              () -> {
                target.write(bytes);
                Utterances.Result next = target.result();
                answer(
                    next.isFinal()
                        ? result(next.words())
                        : Json.MAPPER.createObjectNode().put("partial", textOf(next.words())));
              });
        });
    if (isOver) {
      // It may have ended while the stream was being opened.
      closed(StatusCode.ABNORMAL);
    }
  }

  void closed(int status) {
    boolean isMeant = isEnding || status == StatusCode.NORMAL || status == StatusCode.NO_CODE;
    end(isMeant ? null : "its client's connection broke off");
  }

  private void finish() throws InterruptedException {
    PushedStream open = stream;
    Utterances.Result last = open == null ? new Utterances.Result(List.of(), true) : open.finish();
    if (!last.isFinal()) {
      warning = "the server is behind, so the last words are missing here; they will be indexed";
    }
    answer(result(last.words()));
  }

  private void finishAndClose() throws IOException, InterruptedException {
    withoutIdleTimeout(this::finish);
    closed(StatusCode.NORMAL);
    session.close(StatusCode.NORMAL, null, Callback.NOOP);
  }

  /** A client that waits for its answer is not idle, however long that takes. */
  private void withoutIdleTimeout(Step step) throws IOException, InterruptedException {
    Duration usual = session.getIdleTimeout();
    session.setIdleTimeout(Duration.ZERO);
    try {
      step.take();
    } finally {
      session.setIdleTimeout(usual);
    }
  }

  private static String textOf(List<Word> words) {
    return words.stream().map(Word::text).collect(Collectors.joining(" "));
  }

  private void end(@Nullable String fault) {
    isOver = true;
    PushedStream open = stream;
    try {
      if (open != null) {
        open.close(fault);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void configure(JsonNode config) {
    for (var setting : config.properties()) {
      if (VOSK_ONLY.contains(setting.getKey())) {
        warning =
            "phrase_list and model have no effect: the feed's recogniser always uses its full vocabulary";
      } else if (!SETTINGS.contains(setting.getKey())) {
        throw UnknownNames.problem("setting", setting.getKey(), SETTINGS);
      }
    }
    showsWords = config.path("words").asBoolean(showsWords);
    listsAlternatives = config.path("max_alternatives").asInt(listsAlternatives ? 1 : 0) > 0;
    int wanted = config.has("sample_rate") ? (int) config.path("sample_rate").asDouble() : rate;
    Bodies.requireWithin("sample_rate", wanted, MIN_RATE, MAX_RATE);
    if (stream != null && wanted != rate) {
      closed(StatusCode.NORMAL);
      stream = null;
      start = null;
      isOver = false;
    }
    rate = wanted;
    if (config.has("start") && stream != null) {
      throw new IllegalArgumentException("start has no effect after audio; send it first");
    } else if (config.has("start")) {
      start = Instant.ofEpochMilli(SearchRequest.time("start", config.path("start").asText()));
    }
  }

  /** Some clients send a whole WAV file; its header then sets the sample rate. */
  private void skipWavHeader(ByteBuffer data) {
    ByteBuffer wav = data.slice().order(ByteOrder.LITTLE_ENDIAN);
    String head = ISO_8859_1.decode(data.slice().limit(Math.min(512, wav.limit()))).toString();
    int format = head.indexOf("fmt ");
    int samples = head.indexOf("data", format + 24) + 8;
    if (head.startsWith("RIFF") && format > 0 && samples > 8 && samples <= wav.limit()) {
      if (wav.getShort(format + 10) != 1 || wav.getShort(format + 22) != Short.SIZE) {
        throw new IllegalArgumentException(
            "the audio must be one channel of 16-bit PCM; convert it, or upload the file");
      }
      rate = wav.getInt(format + 12);
      Bodies.requireWithin("sample_rate", rate, MIN_RATE, MAX_RATE);
      data.position(data.position() + samples);
    }
  }

  private ObjectNode result(List<Word> words) {
    ObjectNode result = Json.MAPPER.createObjectNode();
    for (Word word : showsWords ? words : List.<Word>of()) {
      result
          .withArrayProperty("result")
          .addObject()
          .put("conf", word.confidence())
          .put("end", HitView.seconds(word.end()))
          .put("start", HitView.seconds(word.start()))
          .put("word", word.text());
    }
    result.put("text", textOf(words));
    if (!listsAlternatives) {
      return result;
    }
    ObjectNode list = Json.MAPPER.createObjectNode();
    list.putArray("alternatives")
        .add(
            result.put(
                "confidence", words.stream().mapToDouble(Word::confidence).average().orElse(1)));
    return list;
  }

  private void answer(ObjectNode answer) {
    if (unread.get() < MAX_UNREAD) {
      unread.incrementAndGet();
      Optional.ofNullable(warning).ifPresent(text -> answer.put("warning", text));
      warning = null;
      // Some clients look for text such as "partial" : "", spaced as Vosk does it.
      session.sendText(
          answer.toPrettyString(), Callback.from(unread::decrementAndGet, failure -> {}));
    }
  }

  private void guarded(Step step) {
    if (!isEnding) {
      attempt(step);
    }
  }

  private void attempt(Step step) {
    try {
      if (!isOver) {
        accessCheck.run();
        step.take();
      }
    } catch (IOException e) {
      refuse(
          new Problem(
              400,
              "a text message must be JSON, nested at most "
                  + Json.MAX_DEPTH
                  + " deep; send audio as binary"));
    } catch (IllegalArgumentException e) {
      refuse(new Problem(400, e.getMessage()));
    } catch (InterruptedException | RuntimeException e) {
      refuse(Problem.of(e));
    }
  }

  private void refuse(Problem problem) {
    answer(Json.MAPPER.createObjectNode().put("error", problem.getMessage()));
    boolean isFinal = problem.status() == 400;
    // End the stream first, or the socket's close would be recorded as the reason.
    try {
      end(isFinal ? null : problem.getMessage());
    } finally {
      session.close(
          isFinal ? StatusCode.POLICY_VIOLATION : StatusCode.TRY_AGAIN_LATER,
          problem.getMessage(),
          Callback.NOOP);
    }
  }
}
