package io.earshot.ingest;

import io.earshot.ingest.RefusedException.Reason;
import io.earshot.pipeline.cluster.Keys;
import io.earshot.pipeline.index.RecordingStatus;
import io.earshot.pipeline.index.RecordingStatus.Claim;
import io.earshot.pipeline.index.RecordingStatus.State;
import io.earshot.pipeline.stream.SpeechRecords;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Upload;
import io.earshot.schemas.UploadStep;
import io.earshot.speech.model.Model;
import io.earshot.speech.transcript.TranscriptReader;
import io.earshot.speech.transcript.UnreadableTranscriptException;
import io.earshot.speech.transcript.WrittenTranscript;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes uploads. Each claims the next generation of its id, writes its chunks, and is then marked
 * complete; one that fails is withdrawn, which deletes what it wrote. No transaction spans the
 * chunks, so a long file is decoded while it is still being cut and holds no other file up.
 */
public final class Uploads {
  private static final Logger LOG = LoggerFactory.getLogger(Uploads.class);
  private static final int MAX_AT_ONCE = 16;
  private static final long RIVAL_POLL_MILLIS = 50;

  /** After this long, an unfinished claim is taken to belong to a process that will not return. */
  private static final Duration CLAIM_LIFE = Duration.ofHours(1);

  /**
   * What is refused.
   *
   * @param longest the most audio in one file, summed over its indexed channels
   * @param backlog new files are refused while more audio than this waits to be indexed
   */
  public record Limits(long bytes, Duration longest, Duration backlog) {
    /** 16 GiB and 100 hours a file, with this backlog. */
    public static Limits withBacklog(Duration backlog) {
      return new Limits(16L << 30, Duration.ofHours(100), backlog);
    }
  }

  private interface Work<T> {
    T on(Spool.Body body) throws IOException, InterruptedException;
  }

  private final RecordingLog log;
  private final Spool spool;
  private final Limits limits;
  private final Semaphore places = new Semaphore(MAX_AT_ONCE);
  private final Semaphore transcriptsInMemory = new Semaphore(2, true);

  /**
   * Keeps files under way in the folder, and withdraws the uploads that an earlier run left there.
   */
  public Uploads(RecordingLog log, Path folder, Limits limits)
      throws IOException, InterruptedException {
    this.log = log;
    this.spool = new Spool(folder, limits.bytes(), log.reserve());
    this.limits = limits;
    for (Map.Entry<String, String> claim : spool.recover().entrySet()) {
      withdraw(claim.getValue(), claim.getKey());
    }
  }

  /**
   * Takes a file, and returns once all of its audio is durable.
   *
   * @param length the bytes announced, or -1
   * @throws RefusedException if it is not taken; nothing of it is then kept
   */
  public RecordingStatus accept(UploadRequest request, InputStream in, long length)
      throws InterruptedException {
    return spooled(in, length, body -> accept(request.id(), body, () -> openAudio(request, body)));
  }

  /**
   * Takes a transcript, and returns its recordings once all of their words are durable. All that
   * can be checked is checked before the first is written.
   *
   * @param model pronounces the words
   * @param length the bytes announced, or -1
   * @throws RefusedException if it is not taken; no part of a recording is then kept
   */
  public List<RecordingStatus> accept(
      TranscriptRequest request, Model model, InputStream in, long length)
      throws InterruptedException {
    return spooled(
        in,
        length,
        body -> {
          transcriptsInMemory.acquire();
          try {
            return acceptTranscript(request, model, body);
          } finally {
            transcriptsInMemory.release();
          }
        });
  }

  private List<RecordingStatus> acceptTranscript(
      TranscriptRequest request, Model model, Spool.Body body)
      throws IOException, InterruptedException {
    List<WrittenTranscript> written = TranscriptReader.read(body.file());
    List<String> ids = request.idsOf(written);
    List<Spool.Body> parts = written.stream().map(one -> body.part(one.source())).toList();
    boolean anyNew = false;
    for (int i = 0; i < ids.size(); i++) {
      RecordingStatus known = log.index().status(ids.get(i)).orElse(null);
      if (known == null || known.state() == State.DELETED) {
        anyNew = true;
      } else {
        rivalOf(known, parts.get(i));
      }
    }
    if (anyNew) {
      checkBacklog();
    }
    List<TranscriptContent> contents = TranscriptContent.of(written, request, model);
    List<RecordingStatus> taken = new ArrayList<>();
    for (TranscriptContent content : contents) {
      taken.add(accept(ids.get(taken.size()), parts.get(taken.size()), () -> content));
    }
    return taken;
  }

  private <T> T spooled(InputStream in, long length, Work<T> work) throws InterruptedException {
    spool.checkSize(length);
    log.reserve().require();
    if (!places.tryAcquire()) {
      throw new RefusedException(
          Reason.BUSY, MAX_AT_ONCE + " uploads are under way already; try again shortly");
    }
    try (Spool.Body body = spool.receive(in)) {
      return work.on(body);
    } catch (UnreadableTranscriptException e) {
      Reason reason =
          switch (e.reason()) {
            case NOT_A_TRANSCRIPT -> Reason.UNKNOWN_FORMAT;
            case MALFORMED -> Reason.UNUSABLE;
            case TOO_LARGE -> Reason.TOO_LARGE;
          };
      throw new RefusedException(reason, String.valueOf(e.getMessage()), e);
    } catch (IOException e) {
      LOG.warn("An upload could not be kept on disk: {}", e.toString());
      throw new RefusedException(
          Reason.NO_ROOM,
          "the server could not keep the file on disk; free some space in its data folder",
          e);
    } finally {
      places.release();
    }
  }

  private RecordingStatus accept(String id, Spool.Body body, Content.Source source)
      throws IOException, InterruptedException {
    while (true) {
      RecordingStatus known = log.index().status(id).orElse(null);
      if (known == null || known.state() == State.DELETED) {
        Optional<RecordingStatus> taken =
            claimAndWrite(id, body, source, known == null ? 1 : known.generation() + 1);
        if (taken.isPresent()) {
          return taken.get();
        }
        continue;
      }
      Claim rival = rivalOf(known, body);
      if (rival.complete()) {
        return known;
      }
      if (Instant.ofEpochMilli(rival.at()).plus(CLAIM_LIFE).isBefore(Instant.now())) {
        withdraw(id, rival.token());
      }
      Thread.sleep(RIVAL_POLL_MILLIS);
    }
  }

  /** The claim on a recording, if it is unfinished or for the same bytes. */
  private static Claim rivalOf(RecordingStatus known, Spool.Body body) {
    Claim rival = known.upload();
    if (rival == null || (rival.complete() && !rival.sha256().equals(body.sha256()))) {
      throw new RefusedException(
          Reason.CONFLICT,
          "the id %s is taken by other audio or another transcript; choose another id, or delete that recording first"
              .formatted(known.id()));
    }
    return rival;
  }

  /** Empty if another upload claimed the generation first. */
  private Optional<RecordingStatus> claimAndWrite(
      String id, Spool.Body body, Content.Source source, long generation)
      throws IOException, InterruptedException {
    try (Content content = source.open()) {
      Upload.Builder upload =
          step(UploadStep.claimed, body.token())
              .setSha256(body.sha256())
              .setDescription(content.description());
      spool.noteClaim(body.token(), id);
      try {
        log.write(new RecordingRecord(id, generation, upload.build()));
        if (!isHeldBy(log.await(id, status -> status.generation() >= generation), body)) {
          spool.forgetClaim(body.token());
          return Optional.empty();
        }
        long samples = content.write(log, id, generation);
        upload
            .setStep(UploadStep.complete)
            .setAt(Instant.now())
            .setSamples(samples)
            .setWarnings(content.warnings());
        log.write(new RecordingRecord(id, generation, upload.build()));
      } catch (IOException | RuntimeException e) {
        abandon(id, body);
        throw e;
      }
    }
    spool.forgetClaim(body.token());
    RecordingStatus outcome =
        log.await(
            id,
            status ->
                !isHeldBy(status, body) || Objects.requireNonNull(status.upload()).complete());
    if (!isHeldBy(outcome, body)) {
      throw new RefusedException(
          Reason.CONFLICT, "the recording was deleted while it was being uploaded; send it again");
    }
    return Optional.of(outcome);
  }

  private Content openAudio(UploadRequest request, Spool.Body body) {
    var audio = new AudioFile(body.file(), request.channels());
    try {
      if (audio.channels() > Keys.MAX_CHANNELS) {
        throw new RefusedException(
            Reason.TOO_LARGE,
            "at most " + Keys.MAX_CHANNELS + " channels can be split; use channels=mix");
      }
      checkBacklog();
    } catch (RuntimeException e) {
      audio.close();
      throw e;
    }
    return new AudioContent(audio, request, limits.longest());
  }

  private void checkBacklog() {
    double waiting = SpeechRecords.seconds(log.index().totals().waiting());
    if (waiting > limits.backlog().toSeconds()) {
      throw new RefusedException(
          Reason.BUSY,
          "%d s of audio are waiting to be indexed; try again shortly"
              .formatted(Math.round(waiting)));
    }
  }

  /**
   * Withdraws a failed upload and waits until it is gone. If Kafka is down, the next start does.
   */
  private void abandon(String id, Spool.Body body) throws InterruptedException {
    try {
      withdraw(id, body.token());
      log.await(
          id,
          status -> !isHeldBy(status, body) || Objects.requireNonNull(status.upload()).complete());
    } catch (IOException | RuntimeException e) {
      LOG.warn("A failed upload could not be withdrawn yet: {}", e.toString());
    }
  }

  /** The index finds the claim by its token, so the record needs no generation. */
  private void withdraw(String id, String token) throws IOException, InterruptedException {
    log.write(new RecordingRecord(id, 0L, step(UploadStep.withdrawn, token).build()));
    spool.forgetClaim(token);
  }

  private static Upload.Builder step(UploadStep step, String token) {
    return Upload.newBuilder().setStep(step).setToken(token).setAt(Instant.now());
  }

  private static boolean isHeldBy(RecordingStatus status, Spool.Body body) {
    Claim claim = status.upload();
    return claim != null && claim.token().equals(body.token());
  }
}
