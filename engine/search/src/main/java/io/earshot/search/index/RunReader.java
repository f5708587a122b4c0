package io.earshot.search.index;

import io.earshot.search.lattice.PostingVisitor;
import io.earshot.search.lattice.Postings;
import io.earshot.search.lattice.WordPosting;
import io.earshot.search.store.ByteReader;
import io.earshot.search.store.IndexFormatException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads the postings of one run for an {@link IndexView}, leaving out the segments it hides. */
final class RunReader implements Postings {
  private static final byte UNSEEN = 0;
  private static final byte SHOWN = 1;
  private static final byte HIDDEN = 2;

  private final IndexView view;
  private final PostingRun run;
  private final int span;
  private final boolean showsAll;

  /** The segments outside these two, counted from the run's first, are hidden. */
  private final int lowest;

  private final int highest;

  private @Nullable RunCursor cursor;
  private byte @Nullable [] states;

  RunReader(IndexView view, PostingRun run, boolean showsAll, Extent wanted) {
    if (run.end() - run.first() > RunMerger.MAX_SPAN) {
      throw IndexFormatException.damaged("a run is too long");
    }
    this.view = view;
    this.run = run;
    this.showsAll = showsAll;
    span = (int) (run.end() - run.first());
    lowest = (int) Math.max(0, wanted.first() - run.first());
    highest = (int) Math.min(span - 1L, wanted.last() - run.first());
  }

  @Override
  public long first() {
    return run.first();
  }

  @Override
  public int span() {
    return span;
  }

  @Override
  public void scan(int from, int to, PostingVisitor visitor) {
    for (RunCursor at = seek(view.keys().ofGram(from), view.keys().ofGram(to));
        at.key() < RunCursor.END;
        at.next()) {
      if (visitor.gram(view.keys().gramOf(at.key()))) {
        ByteReader in = at.postings();
        for (int offset = 0; in.hasMore(); ) {
          offset = checked(offset + in.integer());
          int position = in.integer();
          int flags = in.octet();
          if (shows(offset)) {
            visitor.posting(offset, position, flags);
          }
        }
      }
    }
  }

  @Override
  public List<WordPosting> words(long key) {
    if (view.lacksWords()) {
      return wordsFromLattices(key);
    }
    List<WordPosting> found = new ArrayList<>();
    readWords(
        key,
        (in, offset) -> found.add(WordPosting.read(in, run.first() + offset, view.profiles())));
    return found;
  }

  @Override
  public void visitWords(long key, WordVisitor visitor) {
    if (view.lacksWords()) {
      Postings.super.visitWords(key, visitor);
    } else {
      readWords(key, (in, offset) -> visitor.word(offset, WordPosting.readIndex(in)));
    }
  }

  /** The reader gets each posting that is shown, and may leave its end unread. */
  private void readWords(long key, ObjIntConsumer<ByteReader> reader) {
    long own = view.keys().ofWord(key);
    for (RunCursor at = seek(own, own + 1); at.key() < RunCursor.END; at.next()) {
      ByteReader in = at.postings();
      for (int offset = 0; in.hasMore(); ) {
        offset = checked(offset + in.integer());
        int length = in.count();
        int end = in.position() + length;
        if (shows(offset)) {
          reader.accept(in, offset);
        }
        in.skip(end - in.position());
      }
    }
  }

  /**
   * The slow equivalent for an index of format 1, which has no word postings until it is rebuilt.
   */
  private List<WordPosting> wordsFromLattices(long key) {
    List<WordPosting> found = new ArrayList<>();
    for (int offset = lowest; offset <= highest; offset++) {
      if (shows(offset) && view.isInLanguage(run.first() + offset)) {
        WordPosting.list(
            view.segment(run.first() + offset),
            (own, posting) -> {
              if (own == key) {
                found.add(posting);
              }
            });
      }
    }
    return found;
  }

  private RunCursor seek(long from, long to) {
    if (cursor == null) {
      cursor = new RunCursor(view.directory(run), number -> view.block(run, number));
    }
    cursor.seek(from, to);
    return cursor;
  }

  private int checked(int offset) {
    if (offset < 0 || offset >= span) {
      throw IndexFormatException.damaged("a posting is outside its run");
    }
    return offset;
  }

  private boolean shows(int offset) {
    if (showsAll || offset < lowest || offset > highest) {
      return showsAll;
    }
    if (states == null) {
      states = new byte[highest - lowest + 1];
    }
    if (states[offset - lowest] == UNSEEN) {
      // Reading a segment page is most of the cost, so decide all of its segments at once.
      int pageStart = offset - (int) ((run.first() + offset) % SegmentPage.SIZE);
      int last = Math.min(highest, pageStart + SegmentPage.SIZE - 1);
      for (int other = Math.max(lowest, pageStart); other <= last; other++) {
        states[other - lowest] = view.shows(run.first() + other) ? SHOWN : HIDDEN;
      }
    }
    return states[offset - lowest] == SHOWN;
  }
}
