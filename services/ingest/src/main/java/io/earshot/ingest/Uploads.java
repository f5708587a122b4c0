package io.earshot.ingest;

import io.earshot.audio.AudioReader;
import io.earshot.audio.UnreadableAudioException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.pipeline.cluster.Keys;
import io.earshot.pipeline.index.RecordingStatus;
import io.earshot.pipeline.index.RecordingStatus.Claim;
import io.earshot.pipeline.index.RecordingStatus.State;
import io.earshot.pipeline.stream.SpeechRecords;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Upload;
import io.earshot.schemas.UploadStep;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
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

  private final RecordingLog log;
  private final Spool spool;
  private final Limits limits;
  private final Semaphore places = new Semaphore(MAX_AT_ONCE);

  /**
   * Keeps files under way in the folder, and withdraws the uploads that an earlier run left there.
   */
  public Uploads(RecordingLog log, Path folder, Limits limits)
      throws IOException, InterruptedException {
    this.log = log;
    this.spool = new Spool(folder, limits.bytes());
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
    spool.checkSize(length);
    if (!places.tryAcquire()) {
      throw new RefusedException(
          Reason.BUSY, MAX_AT_ONCE + " uploads are under way already; try again shortly");
    }
    try (Spool.Body body = spool.receive(in)) {
      return accept(request, body);
    } catch (UnreadableAudioException e) {
      boolean unknown =
          e.reason() == UnreadableAudioException.Reason.NOT_AUDIO
              || e.reason() == UnreadableAudioException.Reason.UNSUPPORTED;
      throw new RefusedException(
          unknown ? Reason.NOT_AUDIO : Reason.NO_SOUND, String.valueOf(e.getMessage()), e);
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

  private RecordingStatus accept(UploadRequest request, Spool.Body body)
      throws IOException, InterruptedException {
    while (true) {
      RecordingStatus known = log.index().status(request.id()).orElse(null);
      if (known == null || known.state() == State.DELETED) {
        Optional<RecordingStatus> taken =
            claimAndWrite(request, body, known == null ? 1 : known.generation() + 1);
        if (taken.isPresent()) {
          return taken.get();
        }
        continue;
      }
      Claim rival = known.upload();
      if (rival == null || (rival.complete() && !rival.sha256().equals(body.sha256()))) {
        throw new RefusedException(
            Reason.CONFLICT,
            "the id is taken by other audio; choose another id, or delete that recording first");
      }
      if (rival.complete()) {
        return known;
      }
      if (Instant.ofEpochMilli(rival.at()).plus(CLAIM_LIFE).isBefore(Instant.now())) {
        withdraw(request.id(), rival.token());
      }
      Thread.sleep(RIVAL_POLL_MILLIS);
    }
  }

  /** Empty if another upload claimed the generation first. */
  private Optional<RecordingStatus> claimAndWrite(
      UploadRequest request, Spool.Body body, long generation)
      throws IOException, InterruptedException {
    String id = request.id();
    try (AudioReader audio = AudioReader.open(body.file(), request.channels())) {
      checkRoom(audio);
      var description =
          new ChannelOpened(
              audio.channels(),
              audio.channelMode().toString(),
              null,
              request.recordedAt(),
              null,
              request.labels());
      Upload.Builder upload =
          step(UploadStep.claimed, body.token())
              .setSha256(body.sha256())
              .setDescription(description);
      spool.noteClaim(body.token(), id);
      try {
        log.write(new RecordingRecord(id, generation, upload.build()));
        if (!isHeldBy(log.await(id, status -> status.generation() >= generation), body)) {
          spool.forgetClaim(body.token());
          return Optional.empty();
        }
        long samples =
            new ChunkWriter(log, id, generation, description).write(audio, limits.longest());
        upload
            .setStep(UploadStep.complete)
            .setAt(Instant.now())
            .setSamples(samples)
            .setWarnings(audio.warnings());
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

  private void checkRoom(AudioReader audio) {
    if (audio.channels() > Keys.MAX_CHANNELS) {
      throw new RefusedException(
          Reason.TOO_LARGE,
          "at most " + Keys.MAX_CHANNELS + " channels can be split; use channels=mix");
    }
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
