package io.earshot.training.corpus;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.UnreadableAudioException;
import io.earshot.search.index.Place;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Segment;
import io.earshot.speech.model.Model;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import io.earshot.training.corpus.Decoded.Heard;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Decodes whole recordings, without the help of their true boundaries. */
public final class Decoding {
  /** In place of a channel's number: all channels as one. */
  public static final int MIXED = 0;

  private final Model model;
  private final ThreadLocal<Recogniser> recognisers;
  private final DoubleConsumer progress;
  private double seconds;

  /** {@code progress} is told the seconds of audio done, by one thread at a time. */
  public Decoding(Model model, Preset preset, DoubleConsumer progress) {
    this.model = model;
    this.recognisers = ThreadLocal.withInitial(() -> model.newRecogniser(preset));
    this.progress = progress;
  }

  /** Decodes the recordings on all cores. */
  public List<Decoded> decode(List<Recording> recordings) {
    return recordings.parallelStream().map(each -> decode(each, MIXED)).toList();
  }

  /** Decodes one channel, counted from 1, or {@link #MIXED}, on the caller's thread. */
  public Decoded decode(Recording recording, int channel) {
    List<Heard> heard = new ArrayList<>();
    SegmentStream stream =
        SegmentStream.start(model.frontEnd(), AudioReader.SAMPLE_RATE, Pace.FILE);
    ChannelMode mode = channel == MIXED ? ChannelMode.MIX : ChannelMode.SPLIT;
    try (AudioReader reader = AudioReader.open(recording.audio(), mode)) {
      if (channel > reader.channels()) {
        throw new IOException(
            recording.audio() + " has no channel " + channel + "; channels count from 1");
      }
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        stream
            .accept(block.samples(Math.max(0, channel - 1)))
            .forEach(segment -> heard.add(recognise(recording, channel, segment)));
        advance((double) block.length() / AudioReader.SAMPLE_RATE);
      }
    } catch (UnreadableAudioException e) {
      throw new UncheckedIOException(new IOException(recording.audio() + ": " + e.getMessage(), e));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    stream.flush().forEach(segment -> heard.add(recognise(recording, channel, segment)));
    return new Decoded(recording, heard);
  }

  private Heard recognise(Recording recording, int channel, Segment segment) {
    Place place = new Place(recording.id(), 0, channel, segment.ownedStart(), segment.ownedEnd());
    return new Heard(place, recognisers.get().recognise(segment));
  }

  private synchronized void advance(double more) {
    seconds += more;
    progress.accept(seconds);
  }
}
