package io.earshot.language.letters;

import com.ibm.icu.number.NumberFormatter;
import com.ibm.icu.number.Precision;
import com.ibm.icu.text.DecimalFormatSymbols;
import com.ibm.icu.text.NumberingSystem;
import com.ibm.icu.text.RuleBasedNumberFormat;
import com.ibm.icu.util.Currency;
import com.ibm.icu.util.MeasureUnit;
import com.ibm.icu.util.ULocale;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The ways that a language says numbers, by ICU's rules. A language that has none keeps its digits.
 * Every list has the likeliest way first. Thread-safe.
 */
public final class NumberWords {
  private static final int MAX_DIGITS = 15;
  private static final String COUNTING = "%spellout-numbering";
  private static final String YEAR = "%spellout-numbering-year";
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([.,])\\d{3}(\\1\\d{3})*");
  private static final Pattern DOLLARS =
      Pattern.compile("(?:d[oó]l|дол)\\p{L}+|ドル|달러|डॉलर|دولار|דולר");
  private static final Pattern DIGITS = Pattern.compile("\\d+(?:[.,]\\d+)?");

  /** These say decimals digit by digit; most others say "three comma fourteen". */
  private static final Set<String> DECIMALS_ONE_BY_ONE =
      Set.of("de", "ja", "ko", "th", "yue", "zh");

  private final String language;
  private final ULocale locale;
  private final @Nullable RuleBasedNumberFormat rules;
  private final char decimalSign;

  /** Takes the first part of a language's tag. */
  public NumberWords(String language) {
    this.language = language;
    locale = new ULocale(language.equals("tl") ? "fil" : language);
    var found = new RuleBasedNumberFormat(locale, RuleBasedNumberFormat.SPELLOUT);
    // For a language that it lacks, ICU gives the rules of another.
    boolean isOwn =
        found.getLocale(ULocale.VALID_LOCALE).getLanguage().equals(locale.getLanguage());
    rules = isOwn ? found : null;
    decimalSign = isOwn ? new DecimalFormatSymbols(locale).getDecimalSeparator() : '.';
  }

  /** The ways to say ASCII digits with any points and commas among them, such as "1.000,5". */
  public List<String> of(String written) {
    int last = Math.max(written.lastIndexOf('.'), written.lastIndexOf(','));
    if (last < 0) {
      return whole(written);
    }
    String before = written.substring(0, last);
    char sign = written.charAt(last);
    if (GROUPED.matcher(written).matches() && (sign != decimalSign || before.indexOf(sign) > 0)) {
      return whole(written.replaceAll("[.,]", ""));
    } else if (before.matches("\\d+")
        || (GROUPED.matcher(before).matches() && before.indexOf(sign) < 0)) {
      return decimal(before.replaceAll("[.,]", ""), written.substring(last + 1));
    }
    return List.of(
        Arrays.stream(written.split("[.,]", -1))
            .map(part -> whole(part).get(0))
            .collect(Collectors.joining(" ")));
  }

  /** The ways to say digits as an ordinal; none if the language has no rules for that. */
  public List<String> ordinal(String digits) {
    return digits.length() > MAX_DIGITS ? List.of() : by("%spellout-ordinal", digits);
  }

  /** Words for an amount with those for its sign, which is %, €, $ or £, in the usual order. */
  public String withUnit(String words, String written, String sign) {
    if (rules == null) {
      return words + " " + sign;
    } else if (sign.equals("%") && (language.equals("zh") || language.equals("yue"))) {
      return "百分之" + words;
    }
    MeasureUnit unit =
        sign.equals("%")
            ? MeasureUnit.PERCENT
            : Currency.getInstance(sign.equals("€") ? "EUR" : sign.equals("£") ? "GBP" : "USD");
    String phrase =
        NumberFormatter.withLocale(locale)
            .unit(unit)
            .unitWidth(NumberFormatter.UnitWidth.FULL_NAME)
            .symbols(NumberingSystem.LATIN)
            .precision(Precision.integer())
            .grouping(NumberFormatter.GroupingStrategy.OFF)
            .format(written.matches("\\d{1,9}") ? Long.parseLong(written) : 5)
            .toString()
            .toLowerCase(Locale.ROOT);
    // ICU's name says whose dollars they are, which a speaker does not.
    Matcher dollars = DOLLARS.matcher(phrase);
    return sign.equals("$") && dollars.find()
        ? words + " " + dollars.group()
        : DIGITS.matcher(phrase).replaceFirst(Matcher.quoteReplacement(" " + words + " "));
  }

  private List<String> whole(String digits) {
    Set<String> ways = new LinkedHashSet<>();
    if (rules == null) {
      return List.of(digits);
    } else if (digits.length() <= MAX_DIGITS && !digits.matches("0.+")) {
      ways.add(counted(digits));
      ways.addAll(by(YEAR, digits));
      if (language.equals("de") && digits.matches("1\\d{2,3}")) {
        ways.add(counted(digits).replaceFirst("^ein", ""));
      }
      ways.addAll(by("%spellout-cardinal", digits));
    }
    ways.add(oneByOne(digits));
    return List.copyOf(ways);
  }

  private List<String> decimal(String units, String decimals) {
    String digits = (units + "." + decimals).replaceFirst("\\.?0*$", "");
    if (rules == null || digits.length() > MAX_DIGITS) {
      return List.of(whole(units).get(0) + " " + oneByOne(decimals));
    } else if (!digits.contains(".")) {
      return whole(units);
    }
    String said;
    synchronized (rules) {
      said = plain(rules.format(Double.parseDouble(digits), COUNTING));
    }
    String kept = digits.substring(digits.indexOf('.') + 1);
    String tail = oneByOne(kept);
    if (!said.endsWith(tail) || decimals.length() != 2) {
      return List.of(said);
    }
    String asNumber = said.substring(0, said.length() - tail.length()) + whole(decimals).get(0);
    return DECIMALS_ONE_BY_ONE.contains(language) || kept.length() == 1
        ? List.of(said, asNumber)
        : List.of(asNumber, said);
  }

  private String oneByOne(String digits) {
    return digits
        .chars()
        .mapToObj(digit -> counted(Character.toString(digit)))
        .collect(Collectors.joining(" "));
  }

  private String counted(String digits) {
    if (rules == null) {
      return digits;
    }
    synchronized (rules) {
      return plain(rules.format(Long.parseLong(digits), COUNTING));
    }
  }

  /** The number by each set of rules whose name starts so: one for each gender and case. */
  private List<String> by(String prefix, String digits) {
    if (rules == null) {
      return List.of();
    }
    Set<String> ways = new LinkedHashSet<>();
    synchronized (rules) {
      for (String name : rules.getRuleSetNames()) {
        if (name.startsWith(prefix)) {
          ways.add(plain(rules.format(Long.parseLong(digits), name)));
        }
      }
    }
    return ways.stream()
        .filter(way -> !DIGITS.matcher(way).find())
        .sorted(Comparator.comparingInt(String::length))
        .toList();
  }

  /** ICU puts soft hyphens into long words. */
  private static String plain(String words) {
    return words.replaceAll("\\p{Cf}", "").toLowerCase(Locale.ROOT);
  }
}
