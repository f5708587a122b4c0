package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.kafka.SpeechRecords;
import io.earshot.language.Language;
import io.earshot.models.Models;
import io.earshot.search.redaction.Redaction;
import io.earshot.speech.transcript.TranscriptReader;
import io.earshot.speech.transcript.UnreadableTranscriptException;
import io.earshot.speech.transcript.WrittenTranscript;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Accepts uploads. No transaction spans a file's chunks, so a long file is decoded while it is
 * still being cut, and blocks no other.
 */
public final class Uploads {
  private static final Logger LOG = LoggerFactory.getLogger(Uploads.class);
  private static final int MAX_AT_ONCE = 16;

  /** A body that is still arriving costs little, and must not keep whole files from being read. */
  private static final int MAX_ARRIVING = 512;

  /**
   * The limits on uploads.
   *
   * @param maxDuration the most audio in one file, summed over its indexed channels
   * @param backlog new files are refused while more audio than this waits to be indexed
   */
  public record Limits(long bytes, Duration maxDuration, Duration backlog) {
    /** 16 GiB and 100 hours a file, with this backlog. */
    public static Limits withBacklog(Duration backlog) {
      return new Limits(16L << 30, Duration.ofHours(100), backlog);
    }
  }

  private interface Work<T> {
    T on(Admission admission, Spool.Body body) throws IOException, InterruptedException;
  }

  /** What is known of an upload before its body is read. */
  private record Offer(
      List<String> ids,
      Map<String, String> labels,
      UploadTerms terms,
      InputStream in,
      long length) {}

  private final RecordingLog log;
  private final Models models;
  private final Spool spool;
  private final Limits limits;
  private final Redaction redaction;
  private final Semaphore slots = new Semaphore(MAX_AT_ONCE, true);
  private final Semaphore arriving = new Semaphore(MAX_ARRIVING);
  private final Semaphore transcriptsInMemory = new Semaphore(2, true);

  /**
   * Spools files in the folder, and withdraws the uploads that an earlier run left unfinished.
   *
   * @param redaction what is masked in every new recording, whatever it asks for
   */
  public Uploads(RecordingLog log, Models models, Path folder, Limits limits, Redaction redaction)
      throws IOException, InterruptedException {
    this.log = log;
    this.models = models;
    this.spool = new Spool(folder, limits.bytes(), log.reserve());
    this.limits = limits;
    this.redaction = redaction;
    for (Map.Entry<String, List<String>> claim : spool.recover().entrySet()) {
      Transfer.withdraw(log, claim.getValue(), claim.getKey());
      spool.forgetClaim(claim.getKey());
    }
  }

  /**
   * Takes a file, and returns once all of its audio is durable.
   *
   * @param length the bytes announced, or -1
   * @throws RefusedException if it is not taken; nothing of it is then kept
   */
  public Accepted accept(UploadRequest request, UploadTerms terms, InputStream in, long length)
      throws InterruptedException {
    return spooled(
        new Offer(List.of(request.id()), request.labels(), terms, in, length),
        (admission, body) ->
            admission.accept(
                request.id(),
                new AudioSource(
                    request, redaction, models, body, limits.maxDuration(), this::checkBacklog)));
  }

  /**
   * Takes a transcript, and returns its recordings once all of their words are durable. All that
   * can be checked is checked before the first is written.
   *
   * @param length the bytes announced, or -1
   * @throws RefusedException if it is not taken; no part of a recording is then kept
   */
  public List<Accepted> accept(
      TranscriptRequest request, UploadTerms terms, InputStream in, long length)
      throws InterruptedException {
    return spooled(
        new Offer(Stream.ofNullable(request.id()).toList(), request.labels(), terms, in, length),
        (admission, body) -> {
          transcriptsInMemory.acquire();
          try {
            return acceptTranscript(request, body, admission);
          } finally {
            transcriptsInMemory.release();
          }
        });
  }

  private List<Accepted> acceptTranscript(
      TranscriptRequest request, Spool.Body body, Admission admission)
      throws IOException, InterruptedException {
    List<WrittenTranscript> written = TranscriptReader.read(body.file());
    List<String> ids = request.idsOf(written);
    admission.transfer().announce(ids, request.labels(), null);
    Language language = languageOf(request, ids, admission);
    Map<String, Attachment> attachments = new HashMap<>();
    Map<String, WrittenTranscript> own = new LinkedHashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      RecordingStatus audio = admission.audioOf(ids.get(i)).orElse(null);
      if (audio != null && !audio.redaction().includes(request.redaction().atLeast(redaction))) {
        throw new RefusedException(
            Reason.CONFLICT,
            "the audio of "
                + audio.id()
                + " is not redacted as this transcript must be; run 'earshot redact' on it first");
      } else if (audio != null) {
        attachments.put(
            audio.id(),
            Attachment.of(written.get(i), request.channel(), language, audio, log.index()));
      } else if (request.channel() != null) {
        throw new RefusedException(
            Reason.WRONG_ID, "channel is for attaching to audio, and " + ids.get(i) + " has none");
      } else {
        own.put(ids.get(i), written.get(i));
      }
    }
    Map<String, Content.Source> sources = checkedSources(own, request, language, admission);
    List<Accepted> taken = new ArrayList<>();
    for (String id : ids) {
      Attachment attachment = attachments.get(id);
      taken.add(
          attachment == null
              ? admission.accept(id, Objects.requireNonNull(sources.get(id)))
              : admission.attach(attachment, request.facts()));
    }
    return taken;
  }

  private Map<String, Content.Source> checkedSources(
      Map<String, WrittenTranscript> written,
      TranscriptRequest request,
      Language language,
      Admission admission) {
    Iterator<TranscriptContent> contents =
        TranscriptContent.of(List.copyOf(written.values()), language).iterator();
    Map<String, Content.Source> sources = new HashMap<>();
    boolean anyNew = false;
    for (Map.Entry<String, WrittenTranscript> one : written.entrySet()) {
      var source =
          new TranscriptSource(
              contents.next(),
              request.facts(),
              request.language() != null,
              request.redaction(),
              redaction,
              Spool.sha256Of(one.getValue().source()));
      sources.put(one.getKey(), source);
      anyNew |= admission.check(one.getKey(), source);
    }
    if (anyNew) {
      checkBacklog();
    }
    return sources;
  }

  /**
   * The language that is named, else that of the one recording to be replaced, else the server's.
   */
  private Language languageOf(TranscriptRequest request, List<String> ids, Admission admission) {
    return Optional.ofNullable(request.language())
        .or(
            () ->
                Optional.ofNullable(
                        ids.size() == 1 ? admission.transfer().status(ids.get(0)) : null)
                    .filter(RecordingStatus::isLive)
                    .map(RecordingStatus::language))
        .map(models::languageNamed)
        .orElseGet(() -> models.chosen().language());
  }

  private <T> T spooled(Offer offer, Work<T> work) throws InterruptedException {
    spool.checkSize(offer.length());
    log.reserve().require();
    if (slots.availablePermits() == 0 || !arriving.tryAcquire()) {
      throw new RefusedException(
          Reason.BUSY, "too many uploads are under way already; try again shortly");
    }
    var admission = new Admission(log, new Transfer(log, spool), offer.terms());
    try (Spool.Body body = receive(offer, admission)) {
      String announced = offer.terms().sha256();
      if (announced != null && !announced.equals(body.sha256())) {
        throw new RefusedException(
            Reason.CUT_OFF,
            "the file does not have the sha256 that was given; send it when it is complete");
      }
      slots.acquire();
      try {
        return work.on(admission, body);
      } finally {
        slots.release();
      }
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
      arriving.release();
      admission.transfer().end();
    }
  }

  /** A deleted file whose hash is given in advance is refused before its body is read. */
  private Spool.Body receive(Offer offer, Admission admission)
      throws IOException, InterruptedException {
    String sha256 = offer.terms().sha256();
    if (sha256 != null) {
      offer.ids().forEach(id -> admission.checkNotDeleted(admission.transfer().status(id), sha256));
    }
    admission.transfer().announce(offer.ids(), offer.labels(), sha256);
    return admission.transfer().receive(new MinimumRate(offer.in(), System::nanoTime));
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
}
