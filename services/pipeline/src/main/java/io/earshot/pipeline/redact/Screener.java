package io.earshot.pipeline.redact;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.Erasures;
import io.earshot.catalog.HeardRecording;
import io.earshot.catalog.IndexingProgress;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Records;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelProgress;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.SampleRange;
import io.earshot.schemas.ScreenedChannel;
import io.earshot.schemas.ScreeningState;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.UnredactedRecord;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.HeardChannel;
import io.earshot.search.redaction.NumberFinder;
import io.earshot.search.redaction.Redaction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the records of the unredacted topic. It holds each transcript until every channel has been
 * heard far enough past it, and then writes it with its numbers masked.
 */
public record Screener(Catalog catalog, Records records, Screener.Output output) {
  /** What the index stage carries out. */
  public interface Output {
    /** Records and applies an erasure, which changes the recording's stored state. */
    void mask(String id, long generation, Erasure mask);

    /** Writes a record to the lane's transcripts topic. */
    void release(Lane lane, TranscriptRecord event);
  }

  /**
   * Takes a record other than a revision, and drops one that comes again. Call {@link #advance}
   * next.
   */
  public void hold(UnredactedRecord record) {
    String id = record.getRecording();
    int number = record.getChannel();
    ScreeningStore held = storeOf(id, record.getGeneration());
    ScreeningState state = held.state();
    if (state == null) {
      state = firstState(record);
    }
    List<ScreenedChannel> channels = new ArrayList<>(state.getChannels());
    while (channels.size() < number) {
      channels.add(ScreenedChannel.newBuilder().build());
    }
    state.setChannels(channels);
    ScreenedChannel channel = channels.get(number - 1);
    if (channel.getDone()) {
      return;
    } else if (record.getBody() instanceof Transcript transcript) {
      if (transcript.getSpan().getNumber() < channel.getReceived()) {
        return;
      }
      hold(held, state, number, transcript);
    } else if (record.getBody() instanceof ChannelProgress progress) {
      // A channel that starts late, or goes on after a pause, may be behind the others.
      long from = channel.getProgress() == null ? 0 : channel.getProgress().getUntil();
      state.setDecided(Math.min(state.getDecided(), from));
      state.setTones(
          Stream.concat(state.getTones().stream(), progress.getTones().stream()).toList());
      for (SampleRange gap : progress.getGaps()) {
        addUnheard(state, number, new Stretch(gap.getStart(), gap.getEnd()));
      }
      channel.setProgress(
          new ChannelProgress(
              progress.getSegments(),
              progress.getUntil(),
              progress.getPaused(),
              List.of(),
              List.of()));
    } else if (record.getBody() instanceof ChannelClosed closed) {
      channel.setClosed(closed);
    }
    held.save(state);
  }

  /** Masks and releases whatever of a recording can be decided now. False if nothing was held. */
  public boolean advance(String id) {
    RecordingState recording = catalog.recording(id);
    if (recording == null
        || recording.getDescription() == null
        || IndexingProgress.redaction(recording) == Redaction.NONE) {
      return false;
    }
    ScreeningStore held = storeOf(id, recording.getGeneration());
    ScreeningState state = held.state();
    if (state != null) {
      new ScreeningStep(catalog, held, state, output).take();
    }
    return state != null;
  }

  /** Masks the numbers in transcripts that are to take the place of a channel's stored ones. */
  public void check(String id, long generation, int channel, List<Transcript> fresh) {
    RecordingState recording = current(id, generation);
    if (recording == null
        || fresh.isEmpty()
        || IndexingProgress.redaction(recording) == Redaction.NONE) {
      return;
    }
    var stretch =
        new Stretch(
            Catalog.owned(fresh.get(0)).start(), Catalog.owned(fresh.get(fresh.size() - 1)).end());
    List<HeardChannel> heard = new ArrayList<>();
    for (int each = 1; each <= IndexingProgress.channels(recording); each++) {
      Stream<Transcript> around =
          catalog
              .transcripts(id, generation, each, stretch)
              .map(event -> (Transcript) event.getBody());
      if (each == channel) {
        around =
            Stream.concat(
                    around.filter(old -> !Catalog.owned(old).overlaps(stretch)), fresh.stream())
                .sorted(Comparator.comparingLong(one -> one.getSpan().getOwnedStart()));
      }
      heard.add(
          HeardRecording.channelOf(around.toList(), Erasures.of(recording).on(each).stretches()));
    }
    Redaction level = IndexingProgress.redaction(recording);
    List<Stretch> known = new ArrayList<>(Erasures.of(recording).masks());
    List<Stretch> found = new ArrayList<>(new NumberFinder(level, heard, List.of(), known).masks());
    // Where the words' times are off, the old masks hide only a part of their number.
    List<HeardChannel> words = heard.stream().map(HeardChannel::wordsAlone).toList();
    found.addAll(new NumberFinder(level, words, List.of(), List.of()).masks());
    // The new words may announce or complete a number that lies beside them.
    Stretch affected = stretch.widened(NumberFinder.CUE_REACH);
    for (Stretch mask : found) {
      if (mask.overlaps(affected) && known.stream().noneMatch(mask::liesIn)) {
        known.add(mask);
        output.mask(id, generation, new Erasures.Part(mask, 0, ErasureCause.redaction).asRecord());
      }
    }
  }

  /** Drops what is held of a generation that is deleted or abandoned. */
  public void forget(String id, long generation) {
    ScreeningStore held = storeOf(id, generation);
    if (held.state() != null) {
      held.clear();
    }
  }

  private static void hold(
      ScreeningStore held, ScreeningState state, int number, Transcript transcript) {
    if (transcript.getFailure() != null) {
      addUnheard(state, number, Catalog.owned(transcript));
    }
    held.save(number, transcript);
    ScreenedChannel channel = state.getChannels().get(number - 1);
    for (Transcript next = held.transcript(number, channel.getReceived());
        next != null;
        next = held.transcript(number, channel.getReceived())) {
      channel.setReceived(channel.getReceived() + 1);
      channel.setReceivedUntil(next.getSpan().getOwnedEnd());
    }
  }

  /** Audio that nobody has listened to may hold a number. */
  private static void addUnheard(ScreeningState state, int channel, Stretch stretch) {
    Erasure mask = new Erasures.Part(stretch, channel, ErasureCause.early_redaction).asRecord();
    state.setUnheard(Stream.concat(state.getUnheard().stream(), Stream.of(mask)).toList());
  }

  /** A producer may add a channel after the others have ended. */
  private ScreeningState firstState(UnredactedRecord record) {
    RecordingState recording = current(record.getRecording(), record.getGeneration());
    List<Long> ended = recording == null ? List.of() : recording.getScreened();
    return ScreeningState.newBuilder()
        .setLive(record.getLive())
        .setChannels(
            ended.stream()
                .map(samples -> new ChannelClosed(0, samples, List.of(), null))
                .map(end -> ScreenedChannel.newBuilder().setClosed(end).setDone(true).build())
                .toList())
        .build();
  }

  private @Nullable RecordingState current(String id, long generation) {
    RecordingState recording = catalog.recording(id);
    return recording != null && recording.getGeneration() == generation && !recording.getDeleted()
        ? recording
        : null;
  }

  private ScreeningStore storeOf(String id, long generation) {
    return new ScreeningStore(catalog.store(), records, id, generation);
  }
}
