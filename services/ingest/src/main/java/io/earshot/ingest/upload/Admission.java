package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.RecordingStatus.Claim;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.ingest.upload.UploadTerms.IfTaken;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides whether an upload takes a free id, replaces the id's recording, or changes nothing. */
public record Admission(RecordingLog log, Transfer transfer, UploadTerms terms) {
  private static final long POLL_MILLIS = 50;
  private static final int HASH_DIGITS = 8;

  /** After this long, an unfinished claim is assumed to belong to a process that died. */
  private static final Duration MAX_CLAIM_AGE = Duration.ofHours(1);

  /** Throws if the file was deleted and the upload must not bring it back. */
  void checkNotDeleted(@Nullable RecordingStatus known, String sha256) {
    if (known != null && terms.keepsDeleted() && wasDeleted(known, sha256)) {
      throw new RefusedException(
          Reason.DELETED, "this file was deleted; to bring it back, leave out if_deleted=refuse");
    }
  }

  /** Throws if the upload must be refused. True if there is something to write. */
  boolean check(String wanted, Content.Source source) {
    String id = terms.ifTaken() == IfTaken.RENAME ? idFor(wanted, source) : wanted;
    RecordingStatus known = transfer.status(id);
    checkNotDeleted(known, source.sha256());
    return known == null
        || !RecordingStatus.isLive(known)
        || competingUpload(known) != null
        || replaces(known, source);
  }

  /** The id's recording, if a transcript for that id is to be attached to it. */
  Optional<RecordingStatus> audioOf(String id) {
    Optional<RecordingStatus> audio =
        Optional.ofNullable(transfer.status(id))
            .filter(known -> RecordingStatus.isLive(known) && known.hasAudio())
            .filter(
                known -> terms.ifTaken() != IfTaken.RENAME && terms.sees().test(known.labels()));
    if (audio.isPresent() && !terms.mayChange()) {
      throw new RefusedException(
          Reason.CONFLICT,
          "the id %s is taken by audio, and attaching a transcript needs a key with the scope admin"
              .formatted(id));
    }
    return audio;
  }

  Accepted attach(Attachment attachment, RecordingFacts asked) throws InterruptedException {
    RecordingStatus attached = attachment.write(log);
    return new Accepted(
        log.change(attached.id(), facts -> Descriptions.merged(facts, asked)).orElse(attached),
        attachment.warnings(),
        false);
  }

  Accepted accept(String wanted, Content.Source source) throws IOException, InterruptedException {
    while (true) {
      String id = terms.ifTaken() == IfTaken.RENAME ? idFor(wanted, source) : wanted;
      transfer.announce(List.of(id), source.facts().labels(), source.sha256());
      Optional<Accepted> outcome = attempt(id, source);
      if (outcome.isPresent()) {
        return outcome.get();
      }
    }
  }

  private Optional<Accepted> attempt(String id, Content.Source source)
      throws IOException, InterruptedException {
    RecordingStatus known = transfer.status(id);
    checkNotDeleted(known, source.sha256());
    if (known == null || !RecordingStatus.isLive(known)) {
      return write(id, source, known == null ? 1 : known.uploading().nextGeneration(), null);
    }
    Claim competing = competingUpload(known);
    if (competing != null) {
      if (Instant.ofEpochMilli(competing.at()).plus(MAX_CLAIM_AGE).isBefore(Instant.now())) {
        Transfer.withdraw(log, List.of(id), competing.token());
      }
      Thread.sleep(POLL_MILLIS);
      return Optional.empty();
    }
    if (replaces(known, source)) {
      return write(id, source, known.uploading().nextGeneration(), known);
    }
    if (terms.ifTaken() == IfTaken.REPLACE) {
      return log.change(id, facts -> Descriptions.merged(facts, source.facts()))
          .map(status -> new Accepted(status, List.of(), false));
    }
    List<String> unapplied = new ArrayList<>(source.differences(known));
    unapplied.addAll(Descriptions.differences(source.facts(), known));
    unapplied.replaceAll(
        "%s was not applied, since the id has these bytes already; add replace=true"::formatted);
    return Optional.of(new Accepted(known, unapplied, false));
  }

  private Optional<Accepted> write(
      String id, Content.Source source, long generation, @Nullable RecordingStatus old)
      throws IOException, InterruptedException {
    try (Content content = source.open(old)) {
      return transfer
          .write(id, content, source.sha256(), generation, old != null)
          .map(status -> new Accepted(status, List.of(), old != null && !source.isIn(old)));
    }
  }

  /** Whether the upload replaces the recording. Throws if it would have to but may not. */
  private boolean replaces(RecordingStatus known, Content.Source source) {
    boolean isSame = source.isIn(known);
    if (!terms.sees().test(known.labels())) {
      throw new RefusedException(Reason.CONFLICT, "another recording has this id; choose another");
    }
    if (!isSame && terms.ifTaken() != IfTaken.REPLACE) {
      throw new RefusedException(
          Reason.CONFLICT,
          "the id %s is taken by other audio or another transcript; choose another id, or add replace=true"
              .formatted(known.id()));
    }
    if (terms.ifTaken() != IfTaken.REPLACE
        || (isSame && known.state() != State.FAILED && source.differences(known).isEmpty())) {
      return false;
    }
    RecordingLog.requireNoHold(known);
    if (!isSame && terms.keepsDeleted() && !known.erasures().late().parts().isEmpty()) {
      throw new RefusedException(
          Reason.DELETED,
          "a part of the recording was deleted, and the new file may hold it; to take it whole, leave out if_deleted=refuse");
    }
    return true;
  }

  /** An unfinished upload to the same id, whose outcome must be waited for. */
  private static @Nullable Claim competingUpload(RecordingStatus known) {
    Claim upload = known.upload();
    return upload != null && !upload.complete() ? upload : known.uploading().replacement();
  }

  /**
   * The same bytes always get the same id, so that a file is not indexed again when it is touched.
   */
  private String idFor(String wanted, Content.Source source) {
    String own = wanted + "~" + source.sha256().substring(0, HASH_DIGITS);
    RecordingStatus renamed = transfer.status(own);
    RecordingStatus first = transfer.status(wanted);
    checkNotDeleted(first, source.sha256());
    boolean wasRenamed =
        renamed != null
            && (RecordingStatus.isLive(renamed) || wasDeleted(renamed, source.sha256()));
    return wasRenamed || (first != null && RecordingStatus.isLive(first) && !source.isIn(first))
        ? own
        : wanted;
  }

  /**
   * Release 0.1.0 did not record which file it deleted. For a user's upload, assume the same file.
   * For a feed, assume a new one: it skips those it has taken, and names may repeat.
   */
  private boolean wasDeleted(RecordingStatus known, String sha256) {
    List<String> files = known.uploading().deletedFiles();
    Claim upload = known.upload();
    if (upload != null && upload.sha256().equals(sha256)) {
      return false;
    }
    return files == null ? terms.ifTaken() != IfTaken.RENAME : files.contains(sha256);
  }
}
