package io.earshot.pipeline.index;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.ChannelCounts;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.UploadClaims;
import io.earshot.kafka.Labels;
import io.earshot.kafka.RecordKeys;
import io.earshot.schemas.Arrival;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.Relabelling;
import io.earshot.schemas.Upload;
import io.earshot.schemas.UploadStep;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides which generation owns an id: which of several uploads wins, when a replacement takes
 * over, and what a deletion stops. A replacement claims the next generation while the current one
 * stays in use, and its completion record swaps the two.
 */
record RecordingLifecycle(
    Catalog catalog, ReplacementBuffer waiting, RecordingLifecycle.Effects effects) {
  /** The side effects that the index stage carries out. */
  interface Effects {
    /** Removes a generation's stored data, and drops in-flight records of it and of lower ones. */
    void purge(String id, RecordingState recording);

    /** Drops in-flight records of this generation only. */
    void drop(String id, long generation);

    /** Writes a step to the recordings topic. */
    void write(RecordingRecord step);

    /** Writes a tombstone to the recordings topic. */
    void tombstone(String id, String key);

    /** Deletes a stretch. */
    void erase(RecordingRecord record, Erasure erasure);

    /** Called when an upload's step or a user has changed the recording. */
    void changed(String id, RecordingState recording);
  }

  /**
   * The state of this generation, which replaces any lower one; null if it is deleted, replaced, or
   * a replacement that is not complete.
   */
  @Nullable RecordingState advanceTo(String id, long generation) {
    RecordingState known = catalog.recording(id);
    if (known == null) {
      return UploadClaims.fresh(generation, null);
    } else if (generation == known.getGeneration()) {
      return known.getDeleted() ? null : known;
    } else if (generation < known.getGeneration()
        || (generation > 0 && generation <= known.getReplacementGeneration())) {
      return null;
    }
    return UploadClaims.fresh(generation, known.getDeleted() ? known : end(id, known));
  }

  /** Whether records of this generation count: it is in use, or is to replace the one that is. */
  boolean admit(String id, long generation) {
    RecordingState recording = advanceTo(id, generation);
    if (recording != null) {
      catalog.save(id, recording);
    }
    return recording != null || UploadClaims.isReplacement(catalog.recording(id), generation);
  }

  /** Deletes a generation as a user asked, with all uploads to its id. */
  void delete(String id, long generation, Deletion deletion) {
    RecordingState recording = advanceTo(id, generation);
    if (recording != null) {
      recording.getArrivals().forEach(arrival -> UploadClaims.stop(recording, arrival));
      if (!deletion.getMayReturn()) {
        noteDeleted(recording, recording.getReplacement());
        noteDeleted(recording, recording.getUpload());
      }
      end(id, recording);
    }
  }

  void apply(String id, Arrival arrival) {
    Labels.check(arrival.getLabels());
    RecordingState state =
        Objects.requireNonNullElseGet(catalog.recording(id), UploadClaims::unused);
    if (arrival.getStopped()) {
      stop(id, state, arrival.getToken());
      return;
    }
    UploadClaims.arrivalsTooOldAt(arrival.getAt(), state)
        .forEach(old -> leave(id, state, old.getToken()));
    UploadClaims.add(state, arrival);
    catalog.save(id, state);
  }

  void apply(RecordingRecord record, Upload upload) {
    if (upload.getDescription() != null) {
      ChannelCounts.check(upload.getDescription());
    }
    String id = record.getRecording();
    RecordingState known = catalog.recording(id);
    if (upload.getStep() == UploadStep.withdrawn) {
      if (known != null) {
        withdraw(id, known, upload.getToken());
      }
    } else if (known != null && UploadClaims.isStopped(known, upload.getToken())) {
      reject(record, known);
    } else if (!upload.getReplaces() || known == null) {
      claimOrComplete(record, upload, known);
    } else if (!IndexingProgress.isComplete(upload)) {
      claimReplacement(record, upload, known);
    } else if (UploadClaims.isOf(known.getReplacement(), upload.getToken())) {
      replace(id, upload, known);
    } else {
      reject(record, known);
    }
  }

  /**
   * Compaction keeps only the last record. So one with labels alone wins whatever its revision, and
   * one that has lost to another writer is followed by the winner again.
   */
  void apply(RecordingRecord record, Relabelling change) {
    RecordingFacts facts = RecordingFacts.of(change);
    String id = record.getRecording();
    RecordingState recording = advanceTo(id, record.getGeneration());
    if (recording == null) {
      effects.tombstone(id, RecordKeys.of(record));
      return;
    }
    Relabelling current = recording.getRelabelling();
    long revision = IndexingProgress.labelRevision(recording);
    if (change.getFacts() != null && current != null && change.getRevision() <= revision) {
      if (!facts.equals(RecordingFacts.of(current)) || change.getRevision() < revision) {
        effects.write(new RecordingRecord(id, record.getGeneration(), current));
      }
      return;
    }
    revision = Math.max(revision, change.getRevision());
    recording.setRelabelling(
        change.getFacts() == null
            ? new Relabelling(facts.labels(), revision, null)
            : facts.asRevision(revision));
    dropReplacement(id, recording);
    catalog.save(id, recording);
    // Other roles may raise alerts, and withdraw others.
    effects.changed(id, recording);
  }

  /** Abandons the pending replacement, if any. Its uploader then reads the status again. */
  void dropReplacement(String id, RecordingState state) {
    if (state.getReplacement() != null) {
      state.setReplacement(null);
      long generation = state.getReplacementGeneration();
      waiting.release(id, generation);
      effects.tombstone(id, RecordKeys.of(id, generation, UploadStep.claimed));
      effects.drop(id, generation);
    }
  }

  private void claimOrComplete(
      RecordingRecord record, Upload upload, @Nullable RecordingState known) {
    String id = record.getRecording();
    RecordingState recording = advanceTo(id, record.getGeneration());
    if (recording == null) {
      effects.tombstone(id, RecordKeys.of(record));
    } else if (IndexingProgress.isComplete(upload)
        || known == null
        || known.getGeneration() < record.getGeneration()) {
      note(id, recording, upload);
      effects.changed(id, recording);
    }
  }

  private void claimReplacement(RecordingRecord record, Upload claim, RecordingState known) {
    String id = record.getRecording();
    if (record.getGeneration() < UploadClaims.nextGeneration(known)) {
      reject(record, known);
      return;
    }
    dropReplacement(id, known);
    // Set even if the claim is rejected: the uploader watches it to learn the outcome.
    known.setReplacementGeneration(record.getGeneration());
    if (known.getDeleted() || IndexingProgress.status(id, known).isHeld()) {
      reject(record, known);
    } else {
      known.setReplacement(claim);
    }
    catalog.save(id, known);
  }

  /** Erasures carry over when the replacement is the same file. */
  private void replace(String id, Upload upload, RecordingState old) {
    long generation = old.getReplacementGeneration();
    boolean isSameFile =
        old.getUpload() != null && old.getUpload().getSha256().equals(upload.getSha256());
    List<Erasure> erasures = isSameFile ? old.getErasures() : List.of();
    ChannelOpened about = upload.getDescription();
    if (about != null && about.getChannels() != IndexingProgress.channels(old)) {
      // What was erased from one channel may now be on any.
      erasures =
          erasures.stream().map(one -> Erasure.newBuilder(one).setChannel(0).build()).toList();
    }
    old.setReplacement(null);
    note(id, UploadClaims.fresh(generation, end(id, old)), upload);
    for (Erasure erasure : erasures) {
      var record = new RecordingRecord(id, generation, erasure);
      effects.erase(record, erasure);
      effects.write(record);
    }
    waiting.release(id, generation);
  }

  private void note(String id, RecordingState recording, Upload upload) {
    if (recording.getDescription() == null) {
      recording.setDescription(upload.getDescription());
    }
    upload.setDescription(null);
    recording.setUpload(upload);
    recording.setSamples(Math.max(recording.getSamples(), upload.getSamples()));
    if (IndexingProgress.isComplete(upload)) {
      leave(id, recording, upload.getToken());
      UploadClaims.setDeleted(recording, upload.getSha256(), false);
    }
    catalog.save(id, recording);
  }

  /** A withdrawal counts only against its own claim, and only if that has not been completed. */
  private void withdraw(String id, RecordingState known, String token) {
    leave(id, known, token);
    if (UploadClaims.isOf(known.getReplacement(), token)) {
      dropReplacement(id, known);
    }
    if (UploadClaims.isOf(known.getUpload(), token)
        && !IndexingProgress.isComplete(known.getUpload())) {
      endWithMarker(id, known);
    } else if (UploadClaims.isUnused(known)) {
      catalog.forget(id);
    } else {
      catalog.save(id, known);
    }
  }

  /** The upload may have been completed since its deletion was asked for. */
  private void stop(String id, RecordingState state, String token) {
    UploadClaims.arrival(state, token)
        .ifPresentOrElse(
            arrival -> UploadClaims.stop(state, arrival), () -> leave(id, state, token));
    if (UploadClaims.isOf(state.getReplacement(), token)) {
      noteDeleted(state, state.getReplacement());
      dropReplacement(id, state);
    }
    if (UploadClaims.isOf(state.getUpload(), token)
        && !IndexingProgress.status(id, state).isHeld()) {
      noteDeleted(state, state.getUpload());
      endWithMarker(id, state);
    } else if (!UploadClaims.isUnused(state)) {
      catalog.save(id, state);
    }
  }

  private void leave(String id, RecordingState state, String token) {
    UploadClaims.remove(state, token);
    effects.tombstone(id, RecordKeys.ofArrival(id, token));
  }

  /**
   * Tombstones a losing step, unless that would also remove the winner's, which has the same key.
   */
  private void reject(RecordingRecord step, RecordingState known) {
    long generation = step.getGeneration();
    if ((known.getDeleted() || generation != known.getGeneration())
        && !UploadClaims.isReplacement(known, generation)) {
      effects.tombstone(step.getRecording(), RecordKeys.of(step));
    }
  }

  private void endWithMarker(String id, RecordingState recording) {
    effects.write(new RecordingRecord(id, recording.getGeneration(), new Deletion()));
    end(id, recording);
  }

  /** Removes the current generation, and returns the state that is left. */
  private RecordingState end(String id, RecordingState recording) {
    dropReplacement(id, recording);
    effects.purge(id, recording);
    RecordingState left = UploadClaims.fresh(recording.getGeneration(), recording);
    left.setDeleted(true);
    catalog.save(id, left);
    return left;
  }

  private static void noteDeleted(RecordingState state, @Nullable Upload upload) {
    UploadClaims.setDeleted(state, upload == null ? null : upload.getSha256(), true);
  }
}
