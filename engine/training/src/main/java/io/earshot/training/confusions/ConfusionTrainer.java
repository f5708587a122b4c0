package io.earshot.training.confusions;

import io.earshot.language.QueryParser;
import io.earshot.language.phone.PhoneTable;
import io.earshot.language.phone.Phones;
import io.earshot.search.scoring.Confusions;
import io.earshot.search.scoring.Confusions.Event;
import io.earshot.speech.Word;
import io.earshot.speech.model.SpeechModel;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Utterance;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts what is heard for each phone. Half of the words that were recognised rightly are left out:
 * a search finds those anyway, and they would hide how far off the others are.
 */
public final class ConfusionTrainer {
  private static final int ROUNDS = 3;

  /** One in this many rightly recognised words is counted. */
  private static final int RIGHT_WORDS = 2;

  /** About five minutes of speech; the alignment takes the square of this in memory. */
  private static final int MAX_PHONES = 4000;

  private record Pair(List<byte[]> words, byte[] said, byte[] heard) {}

  private final QueryParser parser;
  private final PhoneTable table;
  private final Map<String, byte[]> pronounced = new HashMap<>();
  private int rightWords;

  /** A trainer that pronounces the true words as a query would. */
  public ConfusionTrainer(SpeechModel model) {
    parser = new QueryParser(model.language());
    table = model.language().phones();
  }

  /**
   * Aligns and counts, first by phone class and then with the counts so far.
   *
   * @throws IllegalArgumentException if an utterance is too long to align
   */
  public Confusions train(List<Decoded> corpus) {
    List<Pair> pairs = new ArrayList<>();
    for (Decoded decoded : corpus) {
      List<Word> heard =
          decoded.segments().stream().flatMap(each -> each.recognition().words().stream()).toList();
      for (Utterance utterance : decoded.recording().utterances()) {
        Pair pair =
            pair(
                utterance,
                heard.stream().filter(w -> utterance.holds(w.start(), w.end())).toList());
        if (Math.max(pair.said.length, pair.heard.length) > MAX_PHONES) {
          throw new IllegalArgumentException(
              "An utterance of %s has over %d phones; cut it up in the segments file"
                  .formatted(decoded.recording().id(), MAX_PHONES));
        }
        pairs.add(pair);
      }
    }
    Confusions confusions = new Confusions(Map.of());
    for (int round = 0; round < ROUNDS; round++) {
      PhoneAligner aligner = new PhoneAligner(confusions);
      Map<Event, Integer> counts = new HashMap<>();
      pairs.forEach(pair -> count(pair, aligner.align(pair.said, pair.heard), counts));
      confusions = new Confusions(counts);
    }
    return confusions;
  }

  private Pair pair(Utterance utterance, List<Word> heard) {
    Map<String, byte[]> asHeard = new HashMap<>();
    ByteArrayOutputStream heardPhones = new ByteArrayOutputStream();
    for (Word word : heard) {
      byte[] phones = word.phones().isEmpty() ? pronounce(word.text()) : table.parse(word.phones());
      asHeard.put(word.text(), phones);
      heardPhones.writeBytes(phones);
    }
    // A word's other pronunciation is no confusion, since queries try them all.
    List<byte[]> words =
        utterance.words().stream()
            .map(word -> asHeard.getOrDefault(word, pronounce(word)))
            .toList();
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    words.forEach(said::writeBytes);
    return new Pair(words, said.toByteArray(), heardPhones.toByteArray());
  }

  private byte[] pronounce(String word) {
    return pronounced.computeIfAbsent(word, parser::likeliestPhones);
  }

  private void count(Pair pair, int[] partners, Map<Event, Integer> counts) {
    int offset = 0;
    for (byte[] word : pair.words) {
      List<Event> events = new ArrayList<>();
      int last = -1;
      for (int i = 0; i < word.length; i++) {
        int partner = partners[offset + i];
        for (int j = last + 1; last >= 0 && j < partner; j++) {
          events.add(new Event(Phones.NONE, Phones.NONE, Phones.NONE, pair.heard[j]));
        }
        int before = i == 0 ? Phones.NONE : word[i - 1];
        int after = i + 1 == word.length ? Phones.NONE : word[i + 1];
        events.add(
            new Event(before, word[i], after, partner < 0 ? Phones.NONE : pair.heard[partner]));
        last = Math.max(last, partner);
      }
      offset += word.length;
      boolean right = events.stream().allMatch(event -> event.said() == event.heard());
      if (!right || rightWords++ % RIGHT_WORDS == 0) {
        events.forEach(event -> counts.merge(event, 1, Integer::sum));
      }
    }
  }
}
