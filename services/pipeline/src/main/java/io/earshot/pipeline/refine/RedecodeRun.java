package io.earshot.pipeline.refine;

import io.earshot.archive.Archive;
import io.earshot.archive.Track;
import io.earshot.audio.UnreadableAudioException;
import io.earshot.catalog.Catalog;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.TranscriptOrigins;
import io.earshot.catalog.UploadClaims;
import io.earshot.kafka.stream.Stage;
import io.earshot.language.Language;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.RedecodeProgress;
import io.earshot.speech.Preset;
import io.earshot.speech.Segment;
import io.earshot.speech.model.SpeechModel;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One job in one partition. It goes through the recordings in the order of their ids, and all that
 * it remembers is in its {@link RedecodeProgress}. A step that is repeated after a crash finds its
 * transcripts made already, and passes over them.
 *
 * @param progress changed by each step
 * @param feedLanguage the tag that a feed asks for, by its id
 */
record RedecodeRun(
    RedecodeScope scope,
    SpeechModel model,
    int partition,
    RedecodeProgress progress,
    Reviser reviser,
    Function<String, Optional<String>> feedLanguage) {
  private static final Logger LOG = LoggerFactory.getLogger(RedecodeRun.class);
  private static final int MAX_RECORDINGS_PER_STEP = 200;
  private static final int MAX_SKIPS_PER_STEP = 200;

  /**
   * Finds the next recording, or decodes one stretch. False if it must wait.
   *
   * @throws IOException or another exception, if something that the job needs is down
   */
  boolean step(Executor threads, BooleanSupplier mayGoOn)
      throws IOException, ExecutionException, InterruptedException {
    if (progress.getChannel() == 0) {
      return reviser.stored().read(partition, this::findNext).orElse(false);
    }
    var track = new Track(progress.getRecording(), progress.getGeneration(), progress.getChannel());
    RecordingStatus recording =
        reviser
            .stored()
            .read(partition, catalog -> status(track.recording(), catalog))
            .orElse(null);
    if (recording == null) {
      return false;
    } else if (recording.generation() != track.generation()
        || !RecordingStatus.isLive(recording)
        || !scope.filter().admitsSource(recording.feed(), recording.labels())) {
      progress.setChannel(0);
      return true;
    } else if (isAboutToBeIndexed(recording)) {
      return false;
    }
    RecogniserChoice choice = choiceFor(recording);
    long until = scope.range(recording).end();
    for (int skips = 0; progress.getSample() < until && skips < MAX_SKIPS_PER_STEP; skips++) {
      StretchPlanner planner = reviser.stored().planner(track, progress.getSample()).orElse(null);
      if (planner == null) {
        return false;
      }
      StretchPlanner.Move move =
          planner.next(
              progress.getSample(),
              until,
              recording.state() == RecordingStatus.State.INDEXED,
              one ->
                  one.getFailure() == null
                      && isKept(choice, one.getModel(), one.getPreset(), one.getLanguage()));
      StoredStretch stretch = move.stretch();
      if (stretch != null && !revise(stretch, recording, choice, threads, mayGoOn)) {
        return false;
      }
      advance(Math.min(move.end(), until), recording);
      if (stretch != null) {
        break;
      }
    }
    if (progress.getSample() >= until) {
      begin(scope.channelAfter(progress.getChannel(), recording), recording);
      if (progress.getChannel() == 0) {
        count();
      }
    }
    return true;
  }

  private boolean findNext(Catalog catalog) {
    List<String> named = scope.job().getRecordings();
    String after = progress.getRecording();
    List<String> ids =
        (named.isEmpty()
                ? catalog.recordings("", after).map(RecordingStatus::id)
                : named.stream().filter(id -> id.compareTo(after) > 0))
            .limit(MAX_RECORDINGS_PER_STEP)
            .toList();
    progress.setFinished(ids.isEmpty());
    for (String id : ids) {
      progress.setRecording(id);
      RecordingStatus recording = status(id, catalog);
      if (scope.admits(recording)) {
        if (!isLeftOut(recording, Objects.requireNonNull(catalog.recording(id)))) {
          progress.setGeneration(recording.generation());
          progress.setLacksAudio(false);
          progress.setHasFailed(false);
          begin(scope.channelAfter(0, recording), recording);
          break;
        }
        progress.setSamples(progress.getSamples() + scope.samples(recording));
      }
    }
    return true;
  }

  /** Counts a recording that there is nothing to do for. */
  private boolean isLeftOut(RecordingStatus recording, RecordingState state) {
    List<RecordingStatus.Hearing> hearings = recording.hearings();
    RecogniserChoice choice = choiceFor(recording);
    if (hearings.stream().anyMatch(one -> one.preset() == null)) {
      progress.setWithoutAudio(progress.getWithoutAudio() + 1);
    } else if ((choice.tag() != null && model.language(choice.tag()).isEmpty())
        || (!hearings.isEmpty()
            && hearings.stream().noneMatch(one -> canHear(one.model(), one.language())))) {
      progress.setOtherLanguage(progress.getOtherLanguage() + 1);
    } else if (!hearings.isEmpty()
        && state.getSegmentsFailed() == 0
        && hearings.stream()
            .allMatch(one -> isKept(choice, one.model(), one.preset(), one.language()))) {
      progress.setUnchanged(progress.getUnchanged() + 1);
    } else {
      return false;
    }
    return true;
  }

  /** False if the stretch must be tried again. */
  private boolean revise(
      StoredStretch stretch,
      RecordingStatus recording,
      RecogniserChoice choice,
      Executor threads,
      BooleanSupplier mayGoOn)
      throws IOException, ExecutionException, InterruptedException {
    Reviser.Ending ending;
    try {
      ending = reviser.revise(stretch, choice, threads, mayGoOn);
    } catch (IOException e) {
      if (!(e.getCause() instanceof UnreadableAudioException)) {
        throw e;
      }
      return fail(String.valueOf(e.getMessage()));
    } catch (ExecutionException | IllegalArgumentException e) {
      if (Stage.isOutage(e)) {
        throw e;
      }
      return fail(
          Stage.reason(e instanceof ExecutionException && e.getCause() != null ? e.getCause() : e));
    }
    // A gap in a stream is empty too, and then nothing is lacking.
    boolean isLacking =
        ending == Reviser.Ending.LACKS_AUDIO
            || (ending == Reviser.Ending.EMPTY
                && (recording.hearings().isEmpty() || !stretch.old().isEmpty()));
    long receivedBy = Math.min(recording.indexedAt(), scope.job().getStartedAt().toEpochMilli());
    if (ending == Reviser.Ending.ABANDONED || (isLacking && Archive.mayBeOnItsWay(receivedBy))) {
      return false;
    }
    progress.setLacksAudio(progress.getLacksAudio() || isLacking);
    return true;
  }

  private boolean fail(String reason) {
    String failure = progress.getRecording() + ": " + reason;
    LOG.warn("A stretch could not be decoded again, and keeps its transcripts. {}", failure);
    progress.setHasFailed(true);
    progress.setFailure(failure);
    return true;
  }

  private void begin(int channel, RecordingStatus recording) {
    progress.setChannel(channel);
    progress.setSample(scope.range(recording).start());
  }

  private void advance(long sample, RecordingStatus recording) {
    // The range of an open stream may go far beyond its audio.
    long length =
        Math.round(
            Objects.requireNonNullElse(recording.duration(), recording.progress())
                * Segment.SAMPLE_RATE);
    progress.setSamples(
        progress.getSamples() + Math.max(0, Math.min(sample, length) - progress.getSample()));
    progress.setSample(sample);
  }

  private void count() {
    if (progress.getHasFailed()) {
      progress.setFailed(progress.getFailed() + 1);
    } else if (progress.getLacksAudio()) {
      progress.setWithoutAudio(progress.getWithoutAudio() + 1);
    } else {
      progress.setRedecoded(progress.getRedecoded() + 1);
    }
  }

  /** The language is the job's, or else the one that the recording asked for and is still in. */
  private RecogniserChoice choiceFor(RecordingStatus recording) {
    Optional<String> tag =
        Optional.ofNullable(scope.job().getLanguage())
            .or(
                () ->
                    Optional.ofNullable(recording.upload())
                        .map(RecordingStatus.Claim::language)
                        .or(() -> Optional.ofNullable(recording.feed()).flatMap(feedLanguage))
                        .filter(recording::isAllIn));
    return new RecogniserChoice(model, Preset.named(scope.job().getPreset()), tag.orElse(null));
  }

  private boolean isKept(
      RecogniserChoice choice, String modelId, @Nullable String preset, @Nullable String language) {
    return choice.made(modelId, preset, language)
        || modelId.equals(scope.job().getKeptModel())
        || !scope.filter().admitsLanguage(language)
        || !canHear(modelId, language);
  }

  /** Transcripts of release 0.1.0 name no language, and are in their model's. */
  private boolean canHear(String oldModel, @Nullable String language) {
    String tag =
        language != null
            ? language
            : reviser.stored().shared().models().all().stream()
                .filter(old -> old.id().equals(oldModel))
                .map(old -> old.language().tag())
                .findFirst()
                .orElse(Language.ENGLISH);
    return scope.job().getLanguage() != null || model.language(tag).isPresent();
  }

  private static boolean isAboutToBeIndexed(RecordingStatus recording) {
    RecordingStatus.Claim upload = recording.upload();
    return upload != null
        && recording.state() != RecordingStatus.State.INDEXED
        && recording.state() != RecordingStatus.State.FAILED
        && Archive.mayBeOnItsWay(Math.max(upload.at(), recording.indexedAt()));
  }

  /** That of a deleted recording, if the partition does not have the id. */
  private static RecordingStatus status(String id, Catalog catalog) {
    RecordingState state =
        Objects.requireNonNullElseGet(catalog.recording(id), UploadClaims::unused);
    TranscriptOrigins.fillIn(id, state, catalog);
    return IndexingProgress.status(id, state);
  }
}
