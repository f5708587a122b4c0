package io.earshot.search.align;

import io.earshot.search.lattice.Arc;
import io.earshot.search.lattice.Lattice;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.lattice.SegmentSource.Stored;
import java.util.ArrayList;
import java.util.List;

/**
 * The words around a candidate, taken from the neighbouring segments too if the query would reach
 * into them. Positions count the best words' phones from the window's start.
 */
public final class LatticeWindow {
  private static final int MARGIN = 2;

  /** A word between two positions of the window. */
  public record Span(Arc word, int from, int to, boolean best) {
    /** Whether it is from the stream of multi-phone units, whose names are in slashes. */
    boolean isUnit() {
      return !best && word.isUnit();
    }
  }

  /** A range of a segment's positions. Add {@code shift} to get the window's. */
  private record Piece(long segment, int from, int to, int shift) {}

  public final Place place;

  /** The mean confidence of the best words in the candidate's own segment. */
  final float segmentConfidence;

  /** The profile of that segment. */
  public final ProfileKey profile;

  /** The best words and the alternatives; each part's best words come first, in order. */
  final List<Span> spans = new ArrayList<>();

  private final List<Stored> parts = new ArrayList<>();

  /** The range that the window takes from each part. */
  private final List<Piece> pieces = new ArrayList<>();

  private int length;

  /** Takes the earliest and the latest position of a segment at which the query may start. */
  public LatticeWindow(
      SegmentSource index, long segment, int earliest, int latest, int queryLength) {
    Stored own = index.segment(segment);
    place = own.place();
    segmentConfidence = own.lattice().meanConfidence();
    profile = own.lattice().profile();
    parts.add(own);
    int from = earliest;
    int to = latest + queryLength;
    int known = own.lattice().length();
    for (long next;
        to > known && (next = index.after(parts.get(parts.size() - 1).place())) >= 0; ) {
      Stored part = index.segment(next);
      parts.add(part);
      known += part.lattice().length();
    }
    for (Stored part = own; from < 0 && (part = index.before(part.place())) != null; ) {
      parts.add(0, part);
      from += part.lattice().length();
      to += part.lattice().length();
    }
    from -= MARGIN;
    to += MARGIN;
    for (Stored part : parts) {
      int phones = part.lattice().length();
      if (from < phones && to > 0) {
        take(part, Math.max(0, from), Math.min(phones, to));
      }
      from -= phones;
      to -= phones;
    }
  }

  int length() {
    return length;
  }

  /** The segments that it is taken from, in order. */
  public List<Stored> segments() {
    return parts;
  }

  /** How many of its positions, from one up to another, are in word matches. */
  public int covered(CoveredPhones covered, int from, int to) {
    int count = 0;
    for (Piece piece : pieces) {
      int first = Math.max(piece.from, from - piece.shift);
      int end = Math.min(piece.to, to - piece.shift);
      count += first < end ? covered.count(piece.segment, first, end) : 0;
    }
    return count;
  }

  /** Adds the whole words that hold the part's positions, and the alternatives within them. */
  private void take(Stored segment, int from, int to) {
    Lattice part = segment.lattice();
    List<Arc> words = part.words().subList(part.wordAt(from), part.wordAt(to - 1) + 1);
    int first = words.get(0).from();
    int end = words.get(words.size() - 1).to();
    int shift = length - first;
    pieces.add(new Piece(segment.number(), first, end, shift));
    for (Arc word : words) {
      spans.add(new Span(word, word.from() + shift, word.to() + shift, true));
    }
    List<Arc> others = part.alternatives();
    for (int i = part.firstAlternativeFrom(first); i < others.size(); i++) {
      Arc other = others.get(i);
      if (other.from() >= end) {
        break;
      }
      if (other.to() <= end) {
        spans.add(new Span(other, other.from() + shift, other.to() + shift, false));
      }
    }
    length += end - first;
  }
}
