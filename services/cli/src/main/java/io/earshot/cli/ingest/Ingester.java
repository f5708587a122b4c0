package io.earshot.cli.ingest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.input.Input;
import io.earshot.cli.input.RecordingIds;
import io.earshot.cli.input.UploadFile;
import io.earshot.cli.terminal.Failures;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.Futures;
import io.earshot.client.RecordingSummary;
import io.earshot.client.ServerClient;
import io.earshot.client.StoredRecordings;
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
public final class Ingester {
  private static final int UPLOAD_THREADS = 2;
  private static final int POLL_MILLIS = 150;

  /** The recordings that are not next in turn are asked about this seldom. */
  private static final long PROGRESS_NANOS = 2_000_000_000L;

  /** How many unfinished recordings are polled for progress. */
  private static final int WATCHED = 4;

  /** What became of an upload. */
  public sealed interface Outcome {}

  /** How a recording differs from what the index had before the command began. */
  enum Change {
    NONE,
    MOVED,
    LABELS,
    ALL
  }

  /** A recording that is indexed. */
  public record Indexed(Input input, String id, RecordingSummary status, Change change)
      implements Outcome {}

  /**
   * A file that was skipped because it had been deleted.
   *
   * @param isPartly whether the id still has a recording, either partly erased or of other bytes
   */
  public record Deleted(Input input, String id, boolean isPartly) implements Outcome {
    public String line() {
      return input.name()
          + (isPartly
              ? ": not indexed again, since it may hold what was deleted; --undelete takes it whole"
              : ": was deleted and stays so; --undelete brings it back");
    }
  }

  private final ServerClient server;
  private final IngestChoices choices;
  private final Terminal terminal;
  private final String pathPrefix;

  public Ingester(ServerClient server, IngestChoices choices, Terminal terminal)
      throws IOException {
    this.server = server;
    this.choices = choices;
    this.terminal = terminal;
    this.pathPrefix = RecordingIds.pathPrefix(server);
  }

  /** Passes on each outcome in order, once it is final, and reports the uploads that fail. */
  public void ingest(List<UploadFile> uploads, Consumer<Outcome> results) throws IOException {
    send(place(uploads), results);
  }

  /** Hashes the uploads, and finds their recordings. Reports those that cannot be read. */
  List<Placement> place(List<UploadFile> uploads) throws IOException {
    List<Placement> files = new ArrayList<>();
    for (UploadFile upload : uploads) {
      terminal.showStatus("Reading file " + (files.size() + 1) + " of " + uploads.size());
      try {
        String sha256 = RecordingIds.sha256(upload.file());
        String id =
            choices.id() != null
                ? choices.id()
                : RecordingIds.of(upload.input(), sha256, pathPrefix);
        files.add(new Placement(upload, sha256, id, id, false));
      } catch (IOException e) {
        terminal.error(Failures.describe(upload.input().name(), e));
      }
    }
    terminal.clearStatus();
    if (choices.id() != null) {
      return files;
    }
    StoredRecordings.Known known =
        new StoredRecordings(server)
            .lookUp(
                files.stream().map(Placement::location).toList(),
                files.stream().map(Placement::sha256).distinct().toList());
    return Placer.place(files, known, new LocalFiles(pathPrefix));
  }

  void send(List<Placement> files, Consumer<Outcome> results) {
    List<UploadFile> uploads = files.stream().map(Placement::upload).toList();
    List<String> forAudio =
        choices.typed().stream().filter(flag -> !flag.equals("--language")).toList();
    if (!forAudio.isEmpty() && uploads.stream().allMatch(UploadFile::isTranscript)) {
      terminal.warn(String.join(" and ", forAudio) + " can only apply to audio, and there is none");
    }
    ExecutorService senders = Executors.newFixedThreadPool(UPLOAD_THREADS);
    try (var progress = new ProgressBar(terminal, System::nanoTime)) {
      Queue<Job> jobs = new ArrayDeque<>();
      files.forEach(file -> jobs.add(new Job(file, senders)));
      double total = uploads.stream().mapToDouble(UploadFile::seconds).sum();
      double done = 0;
      while (!jobs.isEmpty()) {
        Job job = jobs.peek();
        try {
          Optional<Outcome> outcome = job.poll();
          if (outcome.isEmpty()) {
            double underWay = jobs.stream().limit(WATCHED).mapToDouble(Job::secondsDone).sum();
            progress.update(done + underWay, total);
            waitBriefly(job);
            continue;
          }
          results.accept(outcome.get());
          done += job.isNew() ? job.upload.seconds() : 0;
          total -= job.isNew() ? 0 : job.upload.seconds();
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

  /**
   * Waits a moment, but only until the upload ends: a file that is already indexed ends quickly.
   */
  private static void waitBriefly(Job job) {
    if (job.sent.isDone()) {
      Futures.pause(POLL_MILLIS);
    } else {
      Futures.awaitAtMost(job.sent, POLL_MILLIS);
    }
  }

  /** One upload, which is sent on another thread and then polled on the caller's. */
  private final class Job {
    private final UploadFile upload;
    private final Future<Optional<IOException>> sent;
    private final Placement file;
    private final String id;
    private volatile Change change = Change.NONE;
    private volatile @Nullable Deleted deleted;
    private double secondsDone;
    private long askedAt = System.nanoTime() - PROGRESS_NANOS;

    Job(Placement file, ExecutorService senders) {
      this.file = file;
      this.upload = file.upload();
      this.id = file.id();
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
      if (file.wasDeleted() && !choices.undelete()) {
        deleted = new Deleted(upload.input(), id, false);
        return;
      }
      String sha256 = file.sha256();
      RecordingSummary known = server.status(id).orElse(null);
      boolean isSameFile = known != null && known.sha256().equals(sha256);
      if (known != null && isSameFile && choices.isMetBy(known, upload)) {
        Change made = updateFacts(known);
        change = known.isIndexed() ? made : Change.ALL;
        return;
      }
      // One without a hash is still being uploaded, or came through Kafka.
      boolean isSettled = known != null && !known.sha256().isEmpty();
      boolean attaches = known != null && known.isAudio() && upload.isTranscript();
      if (isSettled && !isSameFile && !attaches && choices.id() != null) {
        throw new IOException(
            "the id " + id + " belongs to other audio or text; choose another --id");
      }
      List<Map.Entry<String, String>> parameters = choices.parameters(upload, isSameFile);
      parameters.add(Map.entry("id", id));
      parameters.add(Map.entry("sha256", sha256));
      parameters.add(Map.entry("replace", Boolean.toString(isSettled)));
      change = Change.ALL;
      RecordingSummary taken =
          server.upload(upload.file(), upload.isTranscript(), parameters).orElse(null);
      if (taken == null) {
        change = Change.NONE;
        deleted = new Deleted(upload.input(), id, known != null);
        return;
      }
      Change made = updateFacts(taken);
      if (known != null && isSameFile && known.isIndexed() && taken.isIndexed()) {
        change = choices.missingFacts(known, upload).isEmpty() ? made : Change.LABELS;
      }
    }

    /** Gives the recording the file's facts and its place. */
    private Change updateFacts(RecordingSummary known) throws IOException {
      ObjectNode patch = choices.missingFacts(known, upload);
      Change made = patch.isEmpty() ? Change.NONE : Change.LABELS;
      if (choices.id() == null && !known.location().equals(file.location())) {
        patch.put("path", id.equals(file.location()) ? null : file.location());
      }
      try {
        if (!patch.isEmpty()) {
          server.call("PATCH", StoredRecordings.routeOf(id), patch);
        }
      } catch (ServerClient.Refusal e) {
        if (made == Change.LABELS) {
          throw e;
        }
        // A key that may only ingest still must not index the file twice.
        terminal.warn(upload.input().name() + ": its new place is not noted: " + e.getMessage());
      }
      return patch.has("path") ? Change.MOVED : made;
    }

    boolean isNew() {
      return change == Change.ALL;
    }

    Optional<Outcome> poll() throws IOException {
      if (!sent.isDone()) {
        return Optional.empty();
      }
      Optional<IOException> failure = Futures.await(sent);
      if (failure.isPresent()) {
        throw failure.get();
      }
      if (deleted != null) {
        return Optional.of(deleted);
      }
      RecordingSummary status = status().orElse(null);
      if (status == null) {
        return Optional.of(new Deleted(upload.input(), id, false));
      }
      if (status.hasFailed()) {
        throw new IOException(status.error());
      }
      if (!status.isIndexed()) {
        return Optional.empty();
      }
      status.warnings().forEach(warning -> terminal.warn(upload.input().name() + ": " + warning));
      if (choices.leavesOtherPreset(status, upload)) {
        terminal.warn(
            "%s: was heard with the preset %s; --preset %s hears it again"
                .formatted(upload.input().name(), status.preset(), choices.preset()));
      }
      return Optional.of(new Indexed(upload.input(), id, status, change));
    }

    private Optional<RecordingSummary> status() throws ServerClient.Refusal {
      askedAt = System.nanoTime();
      Optional<RecordingSummary> status = server.status(id);
      secondsDone = status.map(RecordingSummary::secondsDone).orElse(0.0);
      return status;
    }

    double secondsDone() {
      try {
        if (isNew() && System.nanoTime() - askedAt >= PROGRESS_NANOS) {
          status();
        }
        return isNew() ? secondsDone : 0;
      } catch (ServerClient.Refusal reportedInItsTurn) {
        return 0;
      }
    }
  }
}
