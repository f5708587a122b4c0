package io.earshot.cli;

import io.earshot.audio.ChannelMode;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Brings the index up to date with some uploads, and waits until they can be searched. */
final class Ingester {
  private static final int UPLOAD_THREADS = 2;
  private static final int POLL_MILLIS = 150;

  /** How many unfinished recordings are asked for their progress. */
  private static final int WATCHED = 4;

  /**
   * How recordings are to be ingested.
   *
   * @param id the id of the only upload, or null to derive each one's from its source
   * @param labels {@code key:value} pairs
   */
  record Choices(
      ChannelMode channels, @Nullable String preset, @Nullable String id, List<String> labels) {}

  /** A recording that is indexed; {@code isNew} unless it was before the command began. */
  record Indexed(Input input, String id, RecordingStatus status, boolean isNew) {}

  private final ServerClient server;
  private final Choices choices;
  private final Terminal terminal;
  private final String pathPrefix;

  Ingester(ServerClient server, Choices choices, Terminal terminal) throws IOException {
    this.server = server;
    this.choices = choices;
    this.terminal = terminal;
    this.pathPrefix = server.isOnThisMachine() ? "" : RecordingIds.hostPrefix();
  }

  /** Hands over each recording in order once it is indexed, and reports those that fail. */
  void ingest(List<Upload> uploads, Consumer<Indexed> results) {
    ExecutorService senders = Executors.newFixedThreadPool(UPLOAD_THREADS);
    try (var progress = new Progress(terminal, System::nanoTime)) {
      Queue<Job> jobs = new ArrayDeque<>();
      uploads.forEach(upload -> jobs.add(new Job(upload, senders)));
      double total = uploads.stream().mapToDouble(Upload::seconds).sum();
      double done = 0;
      while (!jobs.isEmpty()) {
        Job job = jobs.peek();
        try {
          Optional<Indexed> indexed = job.poll();
          if (indexed.isEmpty()) {
            double underWay = jobs.stream().limit(WATCHED).mapToDouble(Job::secondsDone).sum();
            progress.update(done + underWay, total);
            awaitNews(job);
            continue;
          }
          results.accept(indexed.get());
          done += job.isNew ? job.upload.seconds() : 0;
          total -= job.isNew ? 0 : job.upload.seconds();
        } catch (IOException e) {
          terminal.error(Failures.describe(job.upload.input().name(), e));
          total -= job.upload.seconds();
        }
        jobs.remove();
      }
    } finally {
      senders.shutdownNow();
    }
  }

  /** A file that is indexed already is done within moments, so the wait ends early for it. */
  private static void awaitNews(Job job) {
    if (job.sent.isDone()) {
      Futures.pause(POLL_MILLIS);
    } else {
      Futures.awaitAtMost(job.sent, POLL_MILLIS);
    }
  }

  private boolean isCurrent(RecordingStatus status, Upload upload, String sha256) {
    boolean channelsDiffer =
        switch (choices.channels) {
          case AUTO -> false;
          case MIX -> status.channels() > 1;
          case SPLIT -> status.channelChoice().equals(ChannelMode.MIX.toString());
        };
    return status.sha256().equals(sha256)
        && !status.hasFailed()
        && (upload.isTranscript() || !channelsDiffer);
  }

  /** One upload: sent by another thread, and then watched by the caller's. */
  private final class Job {
    private final Upload upload;
    private final Future<Optional<IOException>> sent;
    private volatile String id = "";
    private volatile boolean isNew;

    Job(Upload upload, ExecutorService senders) {
      this.upload = upload;
      this.sent = senders.submit(this::trySend);
    }

    private Optional<IOException> trySend() {
      try {
        send();
        return Optional.empty();
      } catch (IOException e) {
        return Optional.of(e);
      }
    }

    private void send() throws IOException {
      String sha256 = RecordingIds.sha256(upload.file());
      id = choices.id != null ? choices.id : RecordingIds.of(upload.input(), sha256, pathPrefix);
      Optional<RecordingStatus> known = server.status(id);
      if (known.isPresent() && isCurrent(known.get(), upload, sha256) && known.get().isIndexed()) {
        return;
      }
      if (known.isPresent() && !isCurrent(known.get(), upload, sha256)) {
        if (choices.id != null && !known.get().sha256().equals(sha256)) {
          throw new IOException(
              "the id " + id + " belongs to other audio or text; choose another --id");
        }
        server.delete(id);
      }
      isNew = true;
      List<Map.Entry<String, String>> parameters = new ArrayList<>();
      parameters.add(Map.entry("id", id));
      choices.labels.forEach(label -> parameters.add(Map.entry("label", label)));
      if (upload.isTranscript()) {
        server.uploadTranscript(upload.file(), parameters);
      } else {
        parameters.add(Map.entry("channels", choices.channels.toString()));
        Optional.ofNullable(choices.preset)
            .ifPresent(name -> parameters.add(Map.entry("preset", name)));
        server.upload(upload.file(), parameters);
      }
    }

    Optional<Indexed> poll() throws IOException {
      if (!sent.isDone()) {
        return Optional.empty();
      }
      Optional<IOException> failure = Futures.await(sent);
      if (failure.isPresent()) {
        throw failure.get();
      }
      RecordingStatus status =
          server.status(id).orElseThrow(() -> new IOException("it was deleted; ingest it again"));
      if (status.hasFailed()) {
        throw new IOException(status.error());
      }
      if (!status.isIndexed()) {
        return Optional.empty();
      }
      status.warnings().forEach(warning -> terminal.warn(upload.input().name() + ": " + warning));
      return Optional.of(new Indexed(upload.input(), id, status, isNew));
    }

    double secondsDone() {
      try {
        return isNew ? server.status(id).map(RecordingStatus::secondsDone).orElse(0.0) : 0;
      } catch (ServerClient.Refusal reportedInItsTurn) {
        return 0;
      }
    }
  }
}
