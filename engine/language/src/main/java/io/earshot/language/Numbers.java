package io.earshot.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The ways that people say numbers in English. Every argument is a string of ASCII digits. */
final class Numbers {
  private static final String[] SMALL =
      ("zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen"
              + " fifteen sixteen seventeen eighteen nineteen")
          .split(" ");
  private static final String[] TENS =
      "- - twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
  private static final String[] SCALES = {"thousand", "million", "billion", "trillion"};
  private static final int MAX_DIGITS = 15;
  private static final Map<String, String> ORDINALS =
      Map.of(
          "one", "first", "two", "second", "three", "third", "five", "fifth", "eight", "eighth",
          "nine", "ninth", "twelve", "twelfth");

  /** Digits that were read from words, and the number of the word after those. */
  record Read(String digits, int end) {}

  private record Value(long value, int end) {}

  private Numbers() {}

  /** A number of unknown kind: an amount, a year, or digits one by one. */
  static List<WeightedForm<String>> any(String digits) {
    List<WeightedForm<String>> forms = new ArrayList<>();
    if (!digits.startsWith("0")) {
      if (digits.length() == 3 || digits.length() == 4) {
        inPairs(digits, forms);
      }
      double weight = digits.length() > 6 && !digits.endsWith("000") ? 0.3 : 1;
      amount(digits).forEach(form -> forms.add(form.scaled(weight)));
    }
    double weight = forms.isEmpty() || digits.length() > 4 ? 1 : digits.length() > 2 ? 0.4 : 0.1;
    oneByOne(digits).forEach(form -> forms.add(form.scaled(weight)));
    return WeightedForm.likeliest(forms);
  }

  /** A quantity. */
  static List<WeightedForm<String>> amount(String digits) {
    if (digits.length() > MAX_DIGITS) {
      return oneByOne(digits);
    }
    long value = Long.parseLong(digits);
    List<WeightedForm<String>> forms = new ArrayList<>();
    for (String words : List.of(cardinal(value, ""), cardinal(value, "and "))) {
      forms.add(WeightedForm.of(words, 1));
      if (words.startsWith("one ")) {
        forms.add(WeightedForm.of("a" + words.substring("one".length()), 0.7));
      }
    }
    if (value > 1000 && value < 10_000 && value % 100 == 0 && value % 1000 != 0) {
      forms.add(WeightedForm.of(cardinal(value / 100, "") + " hundred", 1));
    }
    return WeightedForm.likeliest(forms);
  }

  static List<WeightedForm<String>> oneByOne(String digits) {
    String words = digits.chars().mapToObj(d -> SMALL[d - '0']).collect(Collectors.joining(" "));
    return WeightedForm.likeliest(
        List.of(WeightedForm.of(words, 1), WeightedForm.of(words.replace("zero", "oh"), 0.9)));
  }

  /** A telephone number, from its groups of digits. */
  static List<WeightedForm<String>> phone(List<String> groups) {
    StringJoiner hundreds = new StringJoiner(" ");
    StringJoiner numbers = new StringJoiner(" ");
    for (String group : groups) {
      String number = String.join(" ", any(group).get(0).items());
      numbers.add(number);
      hundreds.add(
          group.endsWith("00") ? number : String.join(" ", oneByOne(group).get(0).items()));
    }
    List<WeightedForm<String>> forms = new ArrayList<>();
    forms.add(WeightedForm.of(hundreds.toString(), 1));
    forms.add(WeightedForm.of(hundreds.toString().replace("zero", "oh"), 0.9));
    forms.addAll(oneByOne(String.join("", groups)));
    forms.add(WeightedForm.of(numbers.toString(), 0.9));
    return WeightedForm.likeliest(forms);
  }

  static boolean isNumberWord(String word) {
    return belowHundred(List.of(word), 0) != null || word.equals("hundred") || scale(word) > 0;
  }

  /**
   * Reads numbers in a row, and puts their digits end to end: "nine oh five" gives 905. There are
   * no digits if no number starts there.
   *
   * @param takesScales whether "thousand" and beyond may be among the words
   */
  static Read read(List<String> words, int from, boolean takesScales) {
    var digits = new StringBuilder();
    int at = from;
    for (Value part = belowThousand(words, at); part != null; part = belowThousand(words, at)) {
      long total = 0;
      long last = Long.MAX_VALUE;
      while (part != null) {
        long scale = takesScales ? scale(wordAt(words, part.end)) : 0;
        if (scale == 0 || scale >= last) {
          total += part.value;
          at = part.end;
          break;
        }
        total += part.value * scale;
        last = scale;
        at = part.end + 1;
        part = belowThousand(words, afterAnd(words, at));
      }
      digits.append(total);
    }
    return new Read(digits.toString(), at);
  }

  private static @Nullable Value belowThousand(List<String> words, int at) {
    String next = wordAt(words, at + 1);
    boolean isOne = wordAt(words, at).equals("a") && (next.equals("hundred") || scale(next) > 0);
    Value head = isOne ? new Value(1, at + 1) : belowHundred(words, at);
    if (head == null || !wordAt(words, head.end).equals("hundred")) {
      return head;
    }
    Value rest = belowHundred(words, afterAnd(words, head.end + 1));
    // In "eight hundred five five five", the fives are digits of their own.
    return rest == null
            || rest.value == 0
            || (rest.value < 10 && belowHundred(words, rest.end) != null)
        ? new Value(100 * head.value, head.end + 1)
        : new Value(100 * head.value + rest.value, rest.end);
  }

  private static @Nullable Value belowHundred(List<String> words, int at) {
    String word = wordAt(words, at);
    int small = word.equals("oh") ? 0 : Arrays.asList(SMALL).indexOf(word);
    int tens = Arrays.asList(TENS).indexOf(word);
    if (tens < 2) {
      return small < 0 ? null : new Value(small, at + 1);
    }
    int unit = Arrays.asList(SMALL).indexOf(wordAt(words, at + 1));
    return unit > 0 && unit < 10
        ? new Value(10L * tens + unit, at + 2)
        : new Value(10L * tens, at + 1);
  }

  /** A thousand for "thousand", and so on; 0 for other words. */
  private static long scale(String word) {
    int index = Arrays.asList(SCALES).indexOf(word);
    return index < 0 ? 0 : Math.round(Math.pow(1000, index + 1));
  }

  private static int afterAnd(List<String> words, int at) {
    return wordAt(words, at).equals("and") ? at + 1 : at;
  }

  private static String wordAt(List<String> words, int at) {
    return at < words.size() ? words.get(at) : "";
  }

  /** As in "3rd". */
  static List<WeightedForm<String>> ordinal(String digits) {
    return withLastWord(
        amount(digits), word -> ORDINALS.getOrDefault(word, word.replaceFirst("y$", "ie") + "th"));
  }

  /** As in "1990s". */
  static List<WeightedForm<String>> plural(String digits) {
    return withLastWord(
        any(digits), word -> word.replaceFirst("y$", "ie").replaceFirst("x$", "xe") + "s");
  }

  /** Two digits as the end of a year or a time: "oh five", "thirty". */
  static String pair(String digits) {
    int value = Integer.parseInt(digits);
    return (value < 10 ? "oh " : "") + cardinal(value, "");
  }

  private static void inPairs(String digits, List<WeightedForm<String>> forms) {
    int split = digits.length() - 2;
    if (!digits.endsWith("00")) {
      String head = cardinal(Integer.parseInt(digits.substring(0, split)), "");
      boolean rare = digits.length() == 3 || digits.startsWith("00", 1);
      forms.add(WeightedForm.of(head + " " + pair(digits.substring(split)), rare ? 0.5 : 1));
    }
  }

  private static List<WeightedForm<String>> withLastWord(
      List<WeightedForm<String>> forms, UnaryOperator<String> change) {
    List<WeightedForm<String>> changed = new ArrayList<>();
    for (WeightedForm<String> form : forms) {
      List<String> words = new ArrayList<>(form.items());
      words.add(change.apply(words.remove(words.size() - 1)));
      changed.add(new WeightedForm<>(words, form.weight()));
    }
    return changed;
  }

  private static String cardinal(long value, String and) {
    if (value < SMALL.length) {
      return SMALL[(int) value];
    }
    if (value < 100) {
      return TENS[(int) value / 10] + (value % 10 == 0 ? "" : " " + SMALL[(int) value % 10]);
    }
    long unit = 100;
    String name = "hundred";
    for (long scale = 1000, i = 0; scale <= value; scale *= 1000, i++) {
      unit = scale;
      name = SCALES[(int) i];
    }
    long rest = value % unit;
    String head = cardinal(value / unit, and) + " " + name;
    return rest == 0 ? head : head + " " + (rest < 100 ? and : "") + cardinal(rest, and);
  }
}
