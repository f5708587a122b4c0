package io.earshot.pipeline.redact;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.Erasures;
import io.earshot.catalog.HeardRecording;
import io.earshot.catalog.IndexingProgress;
import io.earshot.kafka.Lane;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelProgress;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.ScreenedChannel;
import io.earshot.schemas.ScreeningState;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.HeardChannel;
import io.earshot.search.redaction.NumberFinder;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Decides as much of one recording as has been heard, writes its masks, and releases its words. */
record ScreeningStep(
    Catalog catalog, ScreeningStore held, ScreeningState state, Screener.Output output) {
  private static final long END = Stretch.ALL.end();

  /** Digits that go on for longer than this are masked piece by piece, in samples. */
  private static final long MAX_HOLD = 120L * Segment.SAMPLE_RATE;

  void take() {
    long heard = heardOnAll();
    if (heard <= state.getDecided()) {
      return;
    }
    List<List<Transcript>> transcripts = new ArrayList<>();
    for (int i = 0; i < channels().size(); i++) {
      transcripts.add(
          held.before(i + 1, channels().get(i).getReceived())
              .takeWhile(one -> one.getSpan().getOwnedStart() <= heard)
              .toList());
    }
    long decided = mask(transcripts, heard);
    RecordingState recording = recording();
    List<Long> screened = new ArrayList<>();
    for (int i = 0; i < channels().size(); i++) {
      long before = i < recording.getScreened().size() ? recording.getScreened().get(i) : 0;
      screened.add(Math.max(before, Math.min(decided, heardOn(channels().get(i)))));
      release(i + 1, transcripts.get(i), decided, Erasures.of(recording).on(i + 1));
    }
    recording.setScreened(screened);
    catalog.save(held.id(), recording);
    if (channels().size() >= IndexingProgress.channels(recording)
        && channels().stream().allMatch(ScreenedChannel::getDone)) {
      held.clear();
      return;
    }
    state.setDecided(Math.min(decided, Collections.max(screened)));
    state.setTones(state.getTones().stream().filter(tone -> !isPast(tone.getEnd())).toList());
    held.save(state);
  }

  /** Writes the masks that are decided, and gives the sample before which all are. */
  private long mask(List<List<Transcript>> transcripts, long heard) {
    RecordingState recording = recording();
    List<HeardChannel> words = new ArrayList<>();
    for (List<Transcript> channel : transcripts) {
      List<Stretch> erased = Erasures.of(recording).on(words.size() + 1).stretches();
      words.add(HeardRecording.channelOf(channel, erased));
    }
    var finder =
        new NumberFinder(
            IndexingProgress.redaction(recording),
            words,
            state.getTones().stream()
                .map(tone -> new Stretch(tone.getStart(), tone.getEnd()))
                .toList(),
            Erasures.of(recording).masks());
    long decided = heard == END ? END : Math.max(finder.decidedUntil(heard), heard - MAX_HOLD);
    long shown = recording.getScreened().stream().max(Long::compare).orElse(0L);
    state.getUnheard().forEach(mask -> output.mask(held.id(), held.generation(), mask));
    state.setUnheard(List.of());
    for (Stretch mask : finder.masks(breaks(heard))) {
      if (mask.start() < decided && mask.end() > state.getDecided()) {
        ErasureCause cause =
            mask.start() < shown ? ErasureCause.redaction : ErasureCause.early_redaction;
        output.mask(held.id(), held.generation(), new Erasures.Part(mask, 0, cause).asRecord());
      }
    }
    return decided;
  }

  /** A live stream may go on from another recording, or in one. Any audio may after a stall. */
  private List<Long> breaks(long heard) {
    List<Long> breaks = new ArrayList<>(state.getLive() ? List.of(0L) : List.of());
    if (heard == END
        && (state.getLive() || channels().stream().anyMatch(one -> one.getClosed() == null))) {
      channels().forEach(channel -> breaks.add(heardOn(channel)));
    }
    return breaks;
  }

  private void release(int number, List<Transcript> transcripts, long decided, Erasures erasures) {
    ScreenedChannel channel = channels().get(number - 1);
    for (Transcript transcript : transcripts) {
      long end =
          transcript.getWords().stream()
              .mapToLong(TimedWord::getEnd)
              .reduce(transcript.getSpan().getOwnedEnd(), Math::max);
      if (transcript.getSpan().getNumber() == channel.getReleased() && end <= decided) {
        if (erasures.removeWords(transcript)) {
          held.save(number, transcript);
        }
        write(number, transcript);
        channel.setReleased(channel.getReleased() + 1);
      }
      if (transcript.getSpan().getNumber() < channel.getReleased() && isPast(end)) {
        held.remove(number, transcript);
      }
    }
    ChannelClosed closed = channel.getClosed();
    if (closed != null
        && !channel.getDone()
        && channel.getReleased() >= closed.getSegments()
        && closed.getSamples() <= decided) {
      write(number, closed);
      channel.setDone(true);
    }
  }

  private void write(int channel, Object body) {
    output.release(
        state.getLive() ? Lane.LIVE : Lane.BULK,
        new TranscriptRecord(held.id(), held.generation(), channel, body));
  }

  /** The sample up to which every channel's words are known; {@link #END} if none is under way. */
  private long heardOnAll() {
    RecordingState recording = recording();
    // A producer may never send a channel, or only after the others. An upload is sure to.
    boolean awaitsAll = recording.getUpload() != null;
    long heard = awaitsAll && channels().size() < IndexingProgress.channels(recording) ? 0 : END;
    for (ScreenedChannel channel : channels()) {
      boolean isUnheard =
          channel.getProgress() == null
              && channel.getClosed() == null
              && channel.getReceived() == 0;
      if (isUnheard ? awaitsAll : !isIdle(channel)) {
        heard = Math.min(heard, heardOn(channel));
      }
    }
    return heard;
  }

  private static boolean isIdle(ScreenedChannel channel) {
    ChannelProgress progress = channel.getProgress();
    return channel.getClosed() != null
        ? channel.getReceived() >= channel.getClosed().getSegments()
        : progress != null
            && progress.getPaused()
            && channel.getReceived() >= progress.getSegments();
  }

  /** The sample up to which a channel's words are known. */
  private static long heardOn(ScreenedChannel channel) {
    ChannelClosed closed = channel.getClosed();
    ChannelProgress progress = channel.getProgress();
    if (closed != null && channel.getReceived() >= closed.getSegments()) {
      return closed.getSamples();
    }
    return progress != null && channel.getReceived() >= progress.getSegments()
        ? Math.max(progress.getUntil(), channel.getReceivedUntil())
        : channel.getReceivedUntil();
  }

  private boolean isPast(long sample) {
    return sample < state.getDecided() - NumberFinder.MAX_CONTEXT;
  }

  private List<ScreenedChannel> channels() {
    return state.getChannels();
  }

  private RecordingState recording() {
    return Objects.requireNonNull(catalog.recording(held.id()));
  }
}
