package io.earshot.search.lattice;

import io.earshot.search.lattice.SegmentSource.Stored;
import io.earshot.search.store.ByteReader;
import io.earshot.search.store.ByteWriter;
import io.earshot.search.store.IndexFormatException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One of a segment's best words, with all that it takes to place and score it. In the fields of
 * {@link ByteWriter}, all numbers unless marked:
 *
 * <pre>
 * 3 * the place of its profile in the {@code IndexManifest} + kind, index, from, then the word:
 *     to - from, start (signed), end - start (signed), evidence
 * if the kind is 1, under the key of a pair: the next word, its start less the end before it
 * if the kind is 2, under the key of an edge: the track (signed)
 * </pre>
 *
 * @param index its number among the segment's best words
 * @param from the position of its first phone
 * @param to the position after its last
 * @param evidence as {@link WordEvidence} reads it
 * @param next the following word, under the key of a pair
 * @param track a hash of the recording and channel, under the key of an edge; else 0
 */
public record WordPosting(
    long segment,
    int index,
    int from,
    int to,
    long start,
    long end,
    int evidence,
    ProfileKey profile,
    @Nullable WordPosting next,
    int track) {
  private static final int KINDS = 3;
  private static final int PLAIN = 0;
  private static final int PAIR = 1;
  private static final int EDGE = 2;

  /** A segment's best words, in order. */
  public static List<WordPosting> of(Stored segment) {
    Lattice lattice = segment.lattice();
    int[] evidence = WordEvidence.of(lattice);
    List<WordPosting> postings = new ArrayList<>(evidence.length);
    for (Arc word : lattice.words()) {
      int index = postings.size();
      postings.add(
          new WordPosting(
              segment.number(),
              index,
              word.from(),
              word.to(),
              word.start(),
              word.end(),
              evidence[index],
              lattice.profile(),
              null,
              0));
    }
    return postings;
  }

  /** Visits each posting of a segment with its key, in order of the words. */
  public static void list(Stored segment, BiConsumer<Long, WordPosting> visitor) {
    List<Arc> words = segment.lattice().words();
    List<WordPosting> postings = of(segment);
    Place place = segment.place();
    int track = (31 * place.recording().hashCode() + place.channel()) | 1;
    for (int i = 0; i < words.size(); i++) {
      String text = words.get(i).text();
      WordPosting word = postings.get(i);
      visitor.accept(WordKeys.of(text), word);
      if (i == 0) {
        visitor.accept(WordKeys.opening(text), word.with(null, track));
      }
      if (i + 1 == words.size()) {
        visitor.accept(WordKeys.closing(text), word.with(null, track));
      } else {
        visitor.accept(
            WordKeys.pair(text, words.get(i + 1).text()), word.with(postings.get(i + 1), 0));
      }
    }
  }

  public static WordPosting read(ByteReader in, long segment, List<ProfileKey> profiles) {
    int head = in.integer();
    if (head / KINDS >= profiles.size()) {
      throw IndexFormatException.damaged("a word has an unknown profile");
    }
    ProfileKey profile = profiles.get(head / KINDS);
    return read(in, segment, in.integer(), in.integer(), 0, profile, head % KINDS);
  }

  /** Reads a posting only as far as its {@link #index}, and returns that. */
  public static int readIndex(ByteReader in) {
    in.integer();
    return in.integer();
  }

  public void write(ByteWriter out, int profileNumber) {
    int kind = next != null ? PAIR : track != 0 ? EDGE : PLAIN;
    writeWord(out.number((long) KINDS * profileNumber + kind).number(index).number(from), 0);
    if (next != null) {
      next.writeWord(out, end);
    } else if (kind == EDGE) {
      out.signed(track);
    }
  }

  private static WordPosting read(
      ByteReader in, long segment, int index, int from, long origin, ProfileKey profile, int kind) {
    int to = from + in.integer();
    long start = origin + in.signed();
    long end = start + in.signed();
    int evidence = in.integer() & (1 << WordEvidence.BITS) - 1;
    WordPosting next = kind == PAIR ? read(in, segment, index + 1, to, end, profile, PLAIN) : null;
    int track = kind == EDGE ? (int) in.signed() : 0;
    return new WordPosting(segment, index, from, to, start, end, evidence, profile, next, track);
  }

  private void writeWord(ByteWriter out, long origin) {
    out.number(to - from).signed(start - origin).signed(end - start).number(evidence);
  }

  private WordPosting with(@Nullable WordPosting following, int hash) {
    return new WordPosting(
        segment, index, from, to, start, end, evidence, profile, following, hash);
  }
}
