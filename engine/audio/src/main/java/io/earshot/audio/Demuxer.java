package io.earshot.audio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.avformat.AVFormatContext.AVFMT_FLAG_CUSTOM_IO;
import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_ALL;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_ADPCM_IMA_OKI;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_DURATION_FROM_BITRATE;
import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;
import static org.bytedeco.ffmpeg.global.avformat.av_probe_input_buffer2;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.AV_TIME_BASE;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import io.earshot.audio.UnreadableAudioException.Reason;
import io.earshot.audio.ffmpeg.AudioTracks;
import io.earshot.audio.source.ByteSource;
import io.earshot.audio.source.Framing;
import io.earshot.audio.source.Headerless;
import io.earshot.audio.source.StreamSource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.jspecify.annotations.Nullable;

/** Reads the packets of one audio track from a container. */
final class Demuxer implements AutoCloseable {
  /** Only self-contained formats: a playlist could name any file or address. */
  private static final Set<String> FORMATS =
      Set.of(
          "wav",
          "w64",
          "aiff",
          "au",
          "caf",
          "nistsphere",
          "flac",
          "wv",
          "ape",
          "mp3",
          "aac",
          "loas",
          "ac3",
          "eac3",
          "amr",
          "ogg",
          "mov",
          "matroska",
          "avi",
          "asf",
          "flv",
          "mpeg",
          "mpegts",
          "mxf");

  /** Formats that are bare sequences of frames, without timestamps. */
  private static final Set<String> UNTIMED = Set.of("mp3", "aac", "loas", "ac3", "eac3");

  /** The decoders that may run while streams are probed; video is never decoded. */
  private static final String PROBING_DECODERS = "aac,aac_latm,mp3float,mp2,mp2float,ac3,eac3,flac";

  /** Room for a tag with large cover art before the first frame. */
  private static final int MAX_PROBE_BYTES = 1 << 24;

  /**
   * FFmpeg gives this probe score to text and random bytes that happen to contain an MP3 header.
   */
  private static final int CHANCE_SCORE = 1;

  /** Headerless samples can look like MP3 frames, so only a header overrules a file's name. */
  private static final int HEADER_SCORE = 75;

  private static final int HEADER_BYTES = 2048;
  private static final int MAX_TAG_LENGTH = 100;
  private static final int MAX_ERRORS_IN_A_ROW = 100;

  private final NativeInput input;
  private final AVFormatContext context;
  private final String format;
  private final AVStream stream;
  private final int streamIndex;
  private double origin = Double.NaN;
  private int errorsInARow;

  private Demuxer(NativeInput input, AVFormatContext context, String format, AVStream stream) {
    this.input = input;
    this.context = context;
    this.format = format;
    this.stream = stream;
    this.streamIndex = stream.index();
  }

  static Demuxer open(ByteSource source) throws IOException {
    return open(source, null, 0);
  }

  /**
   * Opens one of the {@link AudioTracks}.
   *
   * @param named what the bytes are if they have no header
   */
  static Demuxer open(ByteSource source, @Nullable Headerless named, int track) throws IOException {
    byte[] head = source.head();
    if (head.length == 0) {
      throw new UnreadableAudioException(
          Reason.EMPTY, "it is empty (0 bytes); record, copy or download it again");
    }
    var input = new NativeInput(source);
    AVFormatContext context = avformat_alloc_context().pb(input.context());
    context.flags(context.flags() | AVFMT_FLAG_CUSTOM_IO);
    context.max_analyze_duration(source.isLive() ? AV_TIME_BASE : 0);
    try {
      Headerless raw = named == null || Headerless.isText(head) || hasHeader(input) ? null : named;
      AVInputFormat format = raw == null ? probe(input) : av_find_input_format(raw.demuxer());
      String name = shortName(format);
      boolean opened =
          readHeader(context, format, Framing.isOpenEndedWav(head), raw)
              && avformat_find_stream_info(context, (AVDictionary) null) >= 0;
      input.rethrowFailure();
      if (!opened) {
        throw unreadableHeader(name);
      }
      AVStream stream = select(context, track);
      correctCodec(stream.codecpar(), raw, head);
      return new Demuxer(input, context, name, stream);
    } catch (IOException | RuntimeException e) {
      avformat_close_input(context);
      input.close();
      throw e;
    }
  }

  /**
   * FFmpeg reads the description from one input and the packets from another, and opens no socket.
   */
  static Demuxer openRtp(String description, ByteSource packets) throws IOException {
    var input = NativeInput.ofPackets(packets);
    AVFormatContext context = avformat_alloc_context();
    try (var text =
        new NativeInput(new StreamSource(new ByteArrayInputStream(description.getBytes(UTF_8))))) {
      context.pb(text.context()).flags(context.flags() | AVFMT_FLAG_CUSTOM_IO);
      context.max_analyze_duration(AV_TIME_BASE);
      boolean opened =
          readHeader(context, av_find_input_format("sdp"), false, null)
              && avformat_find_stream_info(context.pb(input.context()), (AVDictionary) null) >= 0;
      input.rethrowFailure();
      if (!opened) {
        throw new UnreadableAudioException(
            Reason.UNSUPPORTED, "its RTP stream cannot be read; have it send G.711, AAC or Opus");
      }
      return new Demuxer(input, context, "sdp", select(context, 0));
    } catch (IOException | RuntimeException e) {
      avformat_close_input(context);
      input.close();
      throw e;
    }
  }

  private static AVInputFormat probe(NativeInput input) throws IOException {
    var format = new AVInputFormat(null);
    int score = av_probe_input_buffer2(input.context(), format, "", null, 0, MAX_PROBE_BYTES);
    input.rethrowFailure();
    if (score <= CHANCE_SCORE || !FORMATS.contains(shortName(format))) {
      throw UnreadableAudioException.notAudio();
    }
    return format;
  }

  private static boolean hasHeader(NativeInput input) {
    return av_probe_input_buffer2(
            input.context(), new AVInputFormat(null), "", null, 0, HEADER_BYTES)
        > HEADER_SCORE;
  }

  private static void correctCodec(AVCodecParameters codec, @Nullable Headerless raw, byte[] head) {
    if (raw == Headerless.VOX) {
      codec.codec_id(AV_CODEC_ID_ADPCM_IMA_OKI).sample_rate(2 * raw.rate());
    } else if (Framing.isRifx(head)) {
      // FFmpeg reads such a header as big-endian, but not the samples.
      String name = avcodec_get_name(codec.codec_id()).getString().replaceFirst("le$", "be");
      Optional.ofNullable(avcodec_descriptor_get_by_name(name))
          .ifPresent(swapped -> codec.codec_id(swapped.id()));
    }
  }

  private static String shortName(AVInputFormat format) {
    return format.name().getString().split(",", -1)[0];
  }

  private static boolean readHeader(
      AVFormatContext context,
      AVInputFormat format,
      boolean ignoreLength,
      @Nullable Headerless raw) {
    var options = new AVDictionary(null);
    if (raw != null) {
      av_dict_set(options, "sample_rate", String.valueOf(raw.rate()), 0);
    }
    av_dict_set(options, "protocol_whitelist", "none", 0);
    av_dict_set(options, "codec_whitelist", PROBING_DECODERS, 0);
    av_dict_set(options, "ignore_length", ignoreLength ? "1" : "0", 0);
    av_dict_set(options, "sdp_flags", "custom_io", 0);
    av_dict_set(options, "reorder_queue_size", "0", 0);
    int result = avformat_open_input(context, "", format, options);
    av_dict_free(options);
    return result >= 0;
  }

  private static UnreadableAudioException unreadableHeader(String format) {
    if (UNTIMED.contains(format)) {
      return UnreadableAudioException.notAudio();
    }
    String cause =
        format.equals("mov")
            ? "its MP4 index is missing or damaged, as when a recording or download is cut off"
            : "its " + format + " header is damaged or cut off";
    return new UnreadableAudioException(Reason.UNSUPPORTED, cause + "; export or copy it again");
  }

  private static AVStream select(AVFormatContext context, int track) throws IOException {
    List<AVStream> tracks = new AudioTracks(context).wanted();
    if (tracks.isEmpty()) {
      throw new UnreadableAudioException(
          Reason.NO_SOUND, "it has no sound track; export it again with its audio");
    }
    AVStream chosen = tracks.get(Math.min(track, tracks.size() - 1));
    for (int i = 0; i < context.nb_streams(); i++) {
      if (i != chosen.index()) {
        context.streams(i).discard(AVDISCARD_ALL);
      }
    }
    return chosen;
  }

  AudioTracks tracks() {
    return new AudioTracks(context);
  }

  String format() {
    return format;
  }

  AVStream stream() {
    return stream;
  }

  boolean hasTimestamps() {
    return !UNTIMED.contains(format);
  }

  /**
   * The timestamp, in seconds, of a video frame that precedes the audio and that a player shows as
   * 0:00; NaN if there was none.
   */
  double origin() {
    // To measure an MPEG stream, FFmpeg drops the first packets and reads them again without the
    // discarded tracks.
    boolean startsEarlier = format.startsWith("mpeg") && context.start_time() != AV_NOPTS_VALUE;
    return startsEarlier ? context.start_time() / (double) AV_TIME_BASE : origin;
  }

  OptionalDouble estimatedSeconds() {
    if (stream.duration() > 0) {
      return OptionalDouble.of(stream.duration() * av_q2d(stream.time_base()));
    }
    return context.duration() > 0
        ? OptionalDouble.of(context.duration() / (double) AV_TIME_BASE)
        : OptionalDouble.empty();
  }

  /** The track's length if a header states it, otherwise 0. ASF states only the whole file's. */
  double statedSeconds() {
    boolean isStated =
        stream.duration() > 0
            && context.duration_estimation_method() != AVFMT_DURATION_FROM_BITRATE
            && !Set.of("wav", "ogg", "asf").contains(format);
    return isStated ? stream.duration() * av_q2d(stream.time_base()) : 0;
  }

  /** The tags that may say when it was recorded, the most exact first. */
  List<String> dateTags() {
    String date = tag("date");
    String created = tag("creation_time");
    // Broadcast WAV has the day in one tag and the time of day in the other.
    boolean isTimeOfDay = created.matches("\\d\\d\\D\\d\\d\\D\\d\\d");
    List<String> tags =
        isTimeOfDay
            ? List.of(date + " " + created.replaceAll("\\D", ":"))
            : date.contains(":") ? List.of(date, created) : List.of(created, date);
    return tags.stream().filter(tag -> !tag.isBlank() && tag.length() <= MAX_TAG_LENGTH).toList();
  }

  private String tag(String name) {
    AVDictionaryEntry entry = av_dict_get(context.metadata(), name, null, 0);
    entry = entry == null ? av_dict_get(stream.metadata(), name, null, 0) : entry;
    return entry == null ? "" : entry.value().getString().strip();
  }

  /** Whether reading ended on errors, not at the container's proper end. */
  boolean endedOnErrors() {
    return errorsInARow > 0;
  }

  /** Reads the track's next packet into {@code packet}; false at the end. */
  boolean read(AVPacket packet) throws IOException {
    while (errorsInARow < MAX_ERRORS_IN_A_ROW) {
      av_packet_unref(packet);
      int result = av_read_frame(context, packet);
      input.rethrowFailure();
      if (result == AVERROR_EOF) {
        return false;
      }
      if (result < 0) {
        errorsInARow++;
      } else if (packet.stream_index() == streamIndex) {
        errorsInARow = 0;
        return true;
      } else if (Double.isNaN(origin) && packet.pts() != AV_NOPTS_VALUE) {
        origin = packet.pts() * av_q2d(context.streams(packet.stream_index()).time_base());
      }
    }
    return false;
  }

  @Override
  public void close() {
    avformat_close_input(context);
    input.close();
  }
}
