package io.earshot.audio;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;

import io.earshot.audio.FrameConverter.FrameFormat;
import io.earshot.audio.UnreadableAudioException.Reason;
import io.earshot.audio.ffmpeg.AudioTracks;
import io.earshot.audio.source.ByteSource;
import io.earshot.audio.source.Framing;
import io.earshot.audio.source.Headerless;
import io.earshot.audio.source.OggLink;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVChannelLayout;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** A container's audio at 16 kHz. The channel count stays that of the first frame. */
final class SoundTrack implements AudioReader.Sound {
  /** Encoders pad and trim, so a header's length may be off by this much. */
  private static final double LENGTH_TOLERANCE_SECONDS = 0.25;

  // The longest gaps that are filled with silence. In live audio, a long fill would run ahead of
  // the wall clock.
  private static final double FILE_GAP_SECONDS = 3600;
  private static final double LIVE_GAP_SECONDS = 10;
  private static final int LIVE_BLOCKS_PER_SECOND = 10;

  private ByteSource source;
  private Demuxer demuxer;
  private PacketDecoder decoder;
  private final AVPacket packet = av_packet_alloc();
  private AVChannelLayout layout;
  private final PacketClock clock;
  private final LossMeter lossMeter = new LossMeter();
  private final boolean hasTimestamps;
  private OptionalDouble estimatedSeconds;
  private int number;
  private @Nullable BlockQueue blocks;
  private @Nullable FrameConverter converter;
  private List<String> warnings = List.of();
  private int lastPacketBytes;
  private boolean ended;
  private boolean closed;

  private SoundTrack(ByteSource source, Demuxer demuxer) throws UnreadableAudioException {
    this.decoder = new PacketDecoder(demuxer.stream());
    this.source = source;
    this.clock = new PacketClock(source.isLive() ? LIVE_GAP_SECONDS : FILE_GAP_SECONDS);
    this.demuxer = demuxer;
    this.layout = decoder.frame().ch_layout();
    this.hasTimestamps = demuxer.hasTimestamps();
    this.estimatedSeconds = demuxer.estimatedSeconds();
  }

  /** Opens the source and decodes its first samples, to be sure that there are some. */
  static SoundTrack open(ByteSource source, @Nullable Headerless named, int number)
      throws IOException {
    OptionalDouble whole = OptionalDouble.empty();
    if (source.isSeekable() && OggLink.starts(source)) {
      try (Demuxer measuring = Demuxer.open(source, null, number)) {
        whole = measuring.estimatedSeconds();
      }
      source.seek(0);
    }
    ByteSource first = OggLink.starts(source) ? OggLink.firstOf(source) : source;
    SoundTrack track = open(first, Demuxer.open(first, named, number));
    track.number = number;
    track.estimatedSeconds = whole.isPresent() ? whole : track.estimatedSeconds;
    return track;
  }

  static SoundTrack open(ByteSource source, Demuxer demuxer) throws IOException {
    SoundTrack track;
    try {
      track = new SoundTrack(source, demuxer);
    } catch (UnreadableAudioException e) {
      demuxer.close();
      throw e;
    }
    try {
      while (track.blocks == null) {
        if (track.ended) {
          throw track.noSamples();
        }
        track.step();
      }
      return track;
    } catch (IOException | RuntimeException e) {
      track.close();
      throw e;
    }
  }

  private UnreadableAudioException noSamples() {
    return lastPacketBytes > 0
        ? new UnreadableAudioException(
            Reason.UNSUPPORTED, "its sound is damaged or encrypted; export or copy it again")
        : new UnreadableAudioException(
            Reason.NO_SOUND, "it has a header but no sound; record or export it again");
  }

  @Override
  public List<String> dateTags() {
    return demuxer.dateTags();
  }

  AudioTracks tracks() {
    return demuxer.tracks();
  }

  @Override
  public double statedSeconds() {
    return demuxer.statedSeconds();
  }

  @Override
  public int channels() {
    return Objects.requireNonNull(blocks).channels();
  }

  @Override
  public OptionalDouble estimatedSeconds() {
    return estimatedSeconds;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public short @Nullable [][] read() throws IOException {
    if (closed) {
      throw new IOException("the reader is closed");
    }
    BlockQueue queue = Objects.requireNonNull(blocks);
    while (queue.isEmpty() && !ended) {
      step();
    }
    return queue.poll();
  }

  private void step() throws IOException {
    if (!demuxer.read(packet)) {
      if (!openNextLink()) {
        finish();
      }
      return;
    }
    int bytes = packet.size();
    if (bytes == 0) {
      // The decoder would take an empty packet for the end of the stream.
      return;
    }
    if (lastPacketBytes == 0) {
      clock.startAt(demuxer.origin());
    }
    lastPacketBytes = bytes;
    double before = clock.seconds();
    decode(packet);
    if (!hasTimestamps) {
      accountForLoss(bytes, clock.seconds() - before);
    } else if (decoder.failed()) {
      clock.noteDamage();
    }
    if (source.isLive() && !decoder.failed() && !lossMeter.isInDamage()) {
      source.markDecodedUpTo(packet.pos() + bytes);
    }
  }

  /** Goes on with the next link of a chain that can be read, if there is one. */
  private boolean openNextLink() throws IOException {
    for (ByteSource link = source.next(); link != null; link = link.next()) {
      source = link;
      Demuxer opened = null;
      try {
        opened = Demuxer.open(link, null, number);
        var next = new PacketDecoder(opened.stream());
        decoder.close();
        demuxer.close();
        demuxer = opened;
        decoder = next;
        layout = next.frame().ch_layout();
        clock.startAt(Double.NaN);
        return true;
      } catch (UnreadableAudioException e) {
        clock.noteDamage();
        if (opened != null) {
          opened.close();
        }
      }
    }
    return false;
  }

  private void accountForLoss(int bytes, double seconds) {
    boolean isDamaged = decoder.failed() || lossMeter.isOversized(bytes);
    if (isDamaged && (blocks == null || LossMeter.holdsTag(packet))) {
      return;
    }
    if (isDamaged) {
      clock.noteDamage();
    }
    double lost = lossMeter.account(bytes, seconds, isDamaged);
    if (lost > 0) {
      clock.skip(lost);
      padToClock();
    }
  }

  private void decode(@Nullable AVPacket next) throws UnreadableAudioException {
    AVFrame frame = decoder.frame();
    decoder.send(next);
    while (decoder.receive()) {
      var shape = new FrameFormat(frame.sample_rate(), frame.format(), layout.nb_channels());
      if (converter != null && !converter.shape().equals(shape)) {
        if (lossMeter.isInDamage()) {
          continue;
        }
        padToClock();
      }
      if (blocks == null) {
        shape.checkLimits();
        blocks =
            new BlockQueue(
                shape.channels(),
                AudioReader.SAMPLE_RATE / (source.isLive() ? LIVE_BLOCKS_PER_SECOND : 1));
      }
      if (hasTimestamps && clock.skipTo(decoder.timestamp())) {
        padToClock();
      }
      if (converter == null) {
        shape.checkLimits();
        converter = new FrameConverter(shape, blocks);
      }
      converter.convert(frame);
      clock.advance(frame.nb_samples() / (double) shape.rate());
    }
  }

  /** Flushes the converter, and pads with silence up to the packet clock's time. */
  private void padToClock() {
    if (converter != null) {
      converter.flush();
      converter.close();
      converter = null;
    }
    if (blocks != null) {
      blocks.padTo(clock.seconds());
    }
  }

  private void finish() throws IOException {
    ended = true;
    decode(null);
    padToClock();
    if (blocks != null) {
      blocks.finish();
    }
    if (source.isLive()) {
      return;
    }
    double stated = demuxer.statedSeconds();
    boolean isCutOff =
        (stated > 0 ? clock.seconds() < stated - LENGTH_TOLERANCE_SECONDS : demuxer.endedOnErrors())
            || (!hasTimestamps && Framing.endsInsideMp3Frame(source.tail(), lastPacketBytes))
            || Framing.isCutOff(source);
    warnings = clock.warnings(isCutOff);
  }

  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    if (converter != null) {
      converter.close();
    }
    av_packet_free(packet);
    decoder.close();
    demuxer.close();
    source.close();
  }
}
