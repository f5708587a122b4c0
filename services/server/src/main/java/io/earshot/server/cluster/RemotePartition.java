package io.earshot.server.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.HeardRecording;
import io.earshot.catalog.RebuildStatus;
import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Daemons;
import io.earshot.net.StopSignal;
import io.earshot.net.Tls;
import io.earshot.query.IndexPartition;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.IndexPartition.Page;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.IndexPartition.Words;
import io.earshot.query.IndexUnavailableException;
import io.earshot.schemas.wire.HttpClients;
import io.earshot.server.access.Permission;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import java.io.IOException;
import java.net.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import okhttp3.Call;
import okhttp3.ConnectionPool;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/**
 * A partition of the index that another process holds, reached through its {@link PartitionRoutes}.
 */
record RemotePartition(OkHttpClient http, String url, String secret, int number)
    implements IndexPartition {
  private static final Duration DEADLINE = Duration.ofSeconds(5);
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(2);
  private static final Duration PROBE_INTERVAL = Duration.ofSeconds(1);
  private static final int MAX_IDLE_CONNECTIONS = 256;
  private static final MediaType JSON = MediaType.get("application/json");

  /** Runs a task after the interval. */
  private static final Executor PROBES =
      CompletableFuture.delayedExecutor(
          PROBE_INTERVAL.toMillis(),
          TimeUnit.MILLISECONDS,
          Executors.newCachedThreadPool(Daemons.named("earshot-probe")));

  /** A client that trusts this one certificate, or speaks plain HTTP if it is empty. */
  static OkHttpClient clientFor(String certificate) {
    return (certificate.isEmpty()
            ? HttpClients.plain()
            : HttpClients.secure(Tls.pinnedTo(certificate)))
        .proxy(Proxy.NO_PROXY)
        .followRedirects(false)
        .connectionPool(new ConnectionPool(MAX_IDLE_CONNECTIONS, 1, TimeUnit.MINUTES))
        .connectTimeout(CONNECT_TIMEOUT)
        .readTimeout(Duration.ZERO)
        .build();
  }

  @Override
  public Optional<RecordingStatus> status(String id) {
    return ask("status", id, RecordingStatus.class);
  }

  @Override
  public List<RecordingStatus> list(Page page) {
    return List.of(ask("list", page, RecordingStatus[].class).orElseThrow());
  }

  @Override
  public List<RecordingStatus> lookUp(Lookup lookup) {
    return List.of(ask("look-up", lookup, RecordingStatus[].class).orElseThrow());
  }

  @Override
  public long undated(RecordingChoice choice) {
    return ask("undated", choice, Long.class).orElseThrow();
  }

  @Override
  public Optional<Words> words(Part part) {
    return ask("words", part, Words.class);
  }

  @Override
  public Optional<HeardRecording> heard(String id) {
    return ask("heard", id, HeardRecording.class);
  }

  @Override
  public Found search(Search search) {
    return ask("search", search, Found.class).orElseThrow();
  }

  /** Searches the process's replica of the partition, which may be a standby. */
  Found searchCopy(Search search) {
    return ask(PartitionRoutes.SEARCH_COPY, search, Found.class).orElseThrow();
  }

  @Override
  public AudioTotals totals() {
    return ask("totals", Map.of(), AudioTotals.class).orElseThrow();
  }

  @Override
  public RebuildStatus rebuild() {
    return ask("rebuild", Map.of(), RebuildStatus.class).orElseThrow();
  }

  private <T> Optional<T> ask(String question, Object argument, Class<T> type) {
    long workMillis = argument instanceof Search search ? search.maxMillis() : 0;
    var answered = new StopSignal();
    try {
      Request.Builder request =
          new Request.Builder()
              .url(url + Permission.PARTITIONS_PATH + number + "/" + question)
              .header("Authorization", "Bearer " + secret)
              .post(RequestBody.create(Json.MAPPER.writeValueAsBytes(argument), JSON));
      Call call = call(request, DEADLINE.plusMillis(workMillis));
      if (workMillis > 0) {
        PROBES.execute(() -> cancelIfSilent(call, answered));
      }
      try (Response reply = call.execute()) {
        return read(reply, type);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new IndexUnavailableException(number, e);
    } finally {
      answered.stop();
    }
  }

  /** A search may take long, but only while its process gives some answer to other requests. */
  private void cancelIfSilent(Call search, StopSignal answered) {
    while (!answered.isStopped()) {
      try {
        call(new Request.Builder().url(url + "/healthz"), DEADLINE.minus(PROBE_INTERVAL))
            .execute()
            .close();
      } catch (IOException silent) {
        search.cancel();
        return;
      }
      answered.pause(PROBE_INTERVAL);
    }
  }

  private Call call(Request.Builder request, Duration limit) {
    Call call = http.newCall(request.build());
    call.timeout().timeout(limit.toMillis(), TimeUnit.MILLISECONDS);
    return call;
  }

  private <T> Optional<T> read(Response reply, Class<T> type) throws IOException {
    byte[] body = reply.body().bytes();
    if (reply.code() == 400) {
      JsonNode problem = Json.MAPPER.readTree(body);
      throw new Problem(400, problem.path("detail").asText(), problem.path("column").asInt());
    }
    if (reply.code() != 200) {
      throw new IOException(url + " answered " + reply.code());
    }
    return Optional.ofNullable(Json.MAPPER.readValue(body, type));
  }
}
