package io.earshot.audio.ffmpeg;

import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_DEFAULT;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;

/** Which of a container's sound tracks are to be heard. */
public final class AudioTracks {
  private static final int MAX_TRACKS = 16;

  private final List<AVStream> wanted = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Looks at the streams that the container has shown so far. */
  public AudioTracks(AVFormatContext context) {
    List<AVStream> all =
        IntStream.range(0, context.nb_streams())
            .mapToObj(context::streams)
            .filter(stream -> stream.codecpar().codec_type() == AVMEDIA_TYPE_AUDIO)
            .sorted(
                Comparator.comparing(
                    stream -> (stream.disposition() & AV_DISPOSITION_DEFAULT) == 0))
            .toList();
    Set<String> dubbed = new TreeSet<>();
    for (AVStream stream : all) {
      String main = language(all.get(0));
      String own = language(stream);
      if (main.isEmpty() || own.isEmpty() || own.equals(main)) {
        wanted.add(stream);
      } else {
        dubbed.add(own);
      }
    }
    if (!dubbed.isEmpty()) {
      warnings.add(
          "its sound tracks in other languages (%s) were left out; export each as a file to index it"
              .formatted(String.join(", ", dubbed)));
    }
    if (wanted.size() > MAX_TRACKS) {
      wanted.subList(MAX_TRACKS, wanted.size()).clear();
      warnings.add("only its first " + MAX_TRACKS + " sound tracks were read");
    }
  }

  /** The track that a player would choose, and then the others that are in no other language. */
  public List<AVStream> wanted() {
    return wanted;
  }

  /** What was left out, a line each. */
  public List<String> warnings() {
    return warnings;
  }

  private static String language(AVStream stream) {
    AVDictionaryEntry tag = av_dict_get(stream.metadata(), "language", null, 0);
    String code = tag == null ? "" : tag.value().getString();
    return code.matches("(?!und)[a-z]{2,3}") ? code : "";
  }
}
