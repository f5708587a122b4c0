package io.earshot.search.match;

import io.earshot.search.index.Arc;
import io.earshot.search.index.Lattice;
import io.earshot.search.index.Place;
import io.earshot.search.index.Segments;
import io.earshot.search.index.Segments.Stored;
import java.util.ArrayList;
import java.util.List;

/**
 * The words around a candidate, taken from the neighbouring segments too if the query would reach
 * into them. Positions count the best words' phones from the window's start.
 */
final class Window {
  private static final int MARGIN = 2;
  private static final int CONTEXT_WORDS = 5;

  /** A word between two positions of the window. */
  record Span(Arc word, int from, int to, boolean best) {
    /** Whether it is from the stream of multi-phone units, whose names are in slashes. */
    boolean isUnit() {
      return !best && word.text().startsWith("/");
    }
  }

  final Place place;

  /** The mean confidence of the best words in the candidate's own segment. */
  final float segmentConfidence;

  /** Whether the neural recogniser made that segment. */
  final boolean isCareful;

  /** The best words and the alternatives; each part's best words come first, in order. */
  final List<Span> spans = new ArrayList<>();

  private final List<Lattice> parts = new ArrayList<>();
  private int length;

  Window(Segments index, Candidate candidate, int queryLength) {
    Stored own = index.segment(candidate.segment());
    place = own.place();
    segmentConfidence = own.lattice().meanConfidence();
    isCareful = own.lattice().isCareful();
    parts.add(own.lattice());
    int from = candidate.first();
    int to = candidate.last() + queryLength;
    int known = own.lattice().length();
    for (Stored part = own; to > known && (part = index.after(part.place())) != null; ) {
      parts.add(part.lattice());
      known += part.lattice().length();
    }
    for (Stored part = own; from < 0 && (part = index.before(part.place())) != null; ) {
      parts.add(0, part.lattice());
      from += part.lattice().length();
      to += part.lattice().length();
    }
    from -= MARGIN;
    to += MARGIN;
    for (Lattice part : parts) {
      if (from < part.length() && to > 0) {
        take(part, Math.max(0, from), Math.min(part.length(), to));
      }
      from -= part.length();
      to -= part.length();
    }
  }

  int length() {
    return length;
  }

  /** The best words between two samples, with a few on each side. */
  String text(long start, long end) {
    List<Arc> words = parts.get(0).words();
    if (parts.size() > 1) {
      words = parts.stream().flatMap(part -> part.words().stream()).toList();
    }
    int first = 0;
    while (first < words.size() && words.get(first).end() <= start) {
      first++;
    }
    int after = first;
    while (after < words.size() && words.get(after).start() < end) {
      after++;
    }
    StringBuilder text = new StringBuilder();
    int stop = Math.min(words.size(), after + CONTEXT_WORDS);
    for (int i = Math.max(0, first - CONTEXT_WORDS); i < stop; i++) {
      text.append(text.isEmpty() ? "" : " ").append(words.get(i).text());
    }
    return text.toString();
  }

  /** Adds the whole words that hold the part's positions, and the alternatives within them. */
  private void take(Lattice part, int from, int to) {
    List<Arc> words = part.words().subList(part.wordAt(from), part.wordAt(to - 1) + 1);
    int first = words.get(0).from();
    int end = words.get(words.size() - 1).to();
    int shift = length - first;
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
