package io.earshot.speech.whisper.light;

import io.earshot.language.phone.Phones;
import io.earshot.speech.Word;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.head.PhoneUnits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * The head's likeliest phones, cut at the starts of words. No dictionary has a say in them, so they
 * hold the names that both the graph and Whisper's text get wrong. They are indexed as units, whose
 * names are their phones between slashes.
 */
final class PhoneWords {
  private static final int MIN_PHONES = 2;

  /** A phone's rival with this probability makes a second unit. */
  private static final float MIN_RIVAL = 0.15f;

  /** A phone that was heard, and the next likeliest in its place. */
  private record Mark(int step, int phone, float probability, int rival, float rivalProbability) {}

  private PhoneWords() {}

  /** The units, in order of start. */
  static List<Word> of(StepTimes times) {
    PhonePosteriors posteriors = times.posteriors();
    List<Word> units = new ArrayList<>();
    List<Mark> marks = new ArrayList<>();
    for (int step = 0, before = PhoneUnits.BLANK; step < posteriors.steps(); step++) {
      int unit = posteriors.best(step);
      if (unit != before && unit != PhoneUnits.BLANK) {
        if (PhoneUnits.beginsWord(unit)) {
          add(marks, times, units);
          marks.clear();
        }
        marks.add(mark(posteriors, step, PhoneUnits.phone(unit)));
      }
      before = unit;
    }
    add(marks, times, units);
    return units;
  }

  private static Mark mark(PhonePosteriors posteriors, int step, int phone) {
    int rival = phone == 0 ? 1 : 0;
    for (int unit = 0; unit < PhoneUnits.BLANK; unit++) {
      boolean isLikelier =
          posteriors.at(step, unit)
              > Math.max(
                  posteriors.at(step, PhoneUnits.of(rival, true)),
                  posteriors.at(step, PhoneUnits.of(rival, false)));
      rival = isLikelier && PhoneUnits.phone(unit) != phone ? PhoneUnits.phone(unit) : rival;
    }
    return new Mark(
        step,
        phone,
        probability(posteriors, step, phone),
        rival,
        probability(posteriors, step, rival));
  }

  private static float probability(PhonePosteriors posteriors, int step, int phone) {
    return (float)
        (StrictMath.exp(posteriors.at(step, PhoneUnits.of(phone, true)))
            + StrictMath.exp(posteriors.at(step, PhoneUnits.of(phone, false))));
  }

  private static void add(List<Mark> marks, StepTimes times, List<Word> units) {
    if (marks.size() < MIN_PHONES) {
      return;
    }
    float mean = (float) marks.stream().mapToDouble(Mark::probability).average().orElseThrow();
    Mark doubtful = Collections.max(marks, Comparator.comparingDouble(Mark::rivalProbability));
    float share =
        doubtful.rivalProbability < MIN_RIVAL
            ? 0
            : doubtful.rivalProbability / (doubtful.probability + doubtful.rivalProbability);
    units.add(unit(marks, Mark::phone, mean * (1 - share), times));
    if (share > 0) {
      units.add(
          unit(
              marks, mark -> mark.equals(doubtful) ? mark.rival : mark.phone, mean * share, times));
    }
  }

  private static Word unit(
      List<Mark> marks, ToIntFunction<Mark> phone, float confidence, StepTimes times) {
    String phones =
        marks.stream().mapToInt(phone).mapToObj(Phones.NAMES::get).collect(Collectors.joining(" "));
    String name = "/" + phones.toLowerCase(Locale.ROOT).replace(' ', '_') + "/";
    return times.word(
        name,
        phones,
        marks.get(0).step,
        marks.get(marks.size() - 1).step + 1,
        Math.min(1, confidence));
  }
}
