package io.earshot.language;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns a written token, in lower case and without accents, into the words that may be said for it.
 * A letter said by its name comes out with a full stop, as {@code "b."}.
 */
final class SpokenForms {
  private static final String NUMBER = "\\d{1,3}(?:,\\d{3})+(?!\\d)|\\d+";
  private static final Pattern PIECE =
      Pattern.compile(
          "(?<currency>[$£€])(?<whole>%s)(?:\\.(?<cents>\\d+))?(?:[ -]?(?<scale>thousand|million|billion|trillion|bn|[kmb])(?![a-z]))?"
                  .formatted(NUMBER)
              + "|(?<phone>(?:(?:1[-.])?\\d{3}[-.]\\d{3}[-.]|\\d{3}-)\\d{4}(?!\\d))"
              + "|(?<hour>\\d{1,2}):(?<minute>[0-5]\\d)(?!\\d)"
              + "|(?<ordinal>%s)(?:st|nd|rd|th)(?![a-z])".formatted(NUMBER)
              + "|(?<plural>\\d+)'?s(?![a-z])"
              + "|(?:(?<units>%s)|(?<![a-z]))\\.(?<decimals>\\d+(?:\\.\\d+)*)".formatted(NUMBER)
              + "|(?<number>%s)".formatted(NUMBER)
              + "|(?<initials>[a-z](?:\\.[a-z](?![a-z]))+)(?:\\.?(?<owner>'s))?"
              + "|(?<word>[a-z]+(?:'[a-z]+)*)"
              + "|(?<symbol>[&%+@=#°$£€]|^-(?=\\d)|(?<=[a-z])\\.(?=[a-z]))");

  /** Short runs of letters around an ampersand, of which one is a single letter: AT&amp;T. */
  private static final Pattern JOINED_INITIALS =
      Pattern.compile("(?<![a-z])(?:[a-z]&[a-z]{1,3}|[a-z]{2,3}&[a-z])(?:&[a-z]{1,3})*(?![a-z])");

  private static final Map<String, String> EXPANSIONS =
      table(
          "&=and,%=percent,+=plus,@=at,#=number|hashtag|sharp,°=degrees,$=dollars,£=pounds,€=euros,"
              + "==equals,-=minus|negative,.=dot|,mr=mister,mrs=mrs|missus,ms=ms|miss,dr=doctor|drive,"
              + "st=saint|street,mt=mount,ft=feet|fort|foot,ave=avenue|ave,blvd=boulevard,rd=road,"
              + "jr=junior,sr=senior,vs=versus,etc=et cetera,prof=professor|prof,dept=department,"
              + "ltd=limited,inc=inc|incorporated,corp=corp|corporation,capt=captain,lt=lieutenant,"
              + "sgt=sergeant,govt=government,km=kilometers,kg=kilograms,mg=milligrams,lbs=pounds,"
              + "lb=pounds|pound,oz=ounces,mph=miles per hour|m. p. h.,ok=okay,feb=february,"
              + "aug=august,sept=september,oct=october,nov=november,dec=december");

  /** These are words of their own unless a full stop follows. */
  private static final Map<String, String> SHORTENED =
      table(
          "gen=general,sen=senator,rep=representative,gov=governor,col=colonel,rev=reverend,"
              + "co=company,jan=january,mar=march,apr=april,sep=september,vol=volume");

  /** Common words that are initials where they are in capitals. */
  static final Set<String> INITIALS_IN_CAPITALS = Set.of("us", "it", "who");

  /** By their first spoken word, the abbreviations whose likeliest words are other ones. */
  private static final Map<String, Map<String, List<String>>> ABBREVIATIONS = abbreviations();

  private static final Map<String, String> SCALES =
      Map.of("k", "thousand", "m", "million", "b", "billion", "bn", "billion");

  private static final Pattern BRITISH =
      Pattern.compile(
          "(?<=...)(our|ogue|ence|is(?=e|ing|ation)|(?<=[tb])re(?=s?$)|ll(?=ed|ing|er|or|ous))");
  private static final Map<String, String> AMERICAN =
      Map.of("our", "or", "ogue", "og", "ence", "ense", "is", "iz", "re", "er", "ll", "l");

  private final Predicate<String> known;

  /** {@code known} says whether the lexicon has a word. */
  SpokenForms(Predicate<String> known) {
    this.known = known;
  }

  /**
   * Whether two homophones are the same word, apart from abbreviation, punctuation or British
   * spelling.
   */
  static boolean standsFor(String written, String spoken) {
    String plain = written.toLowerCase(Locale.ROOT).replace(".", "").replace("-", "");
    return american(plain).equals(american(spoken.replace("-", "")))
        || List.of(EXPANSIONS.getOrDefault(plain, "").split("\\|")).contains(spoken);
  }

  /** The abbreviations that may stand for the first of these words, each with how many. */
  static Map<String, Integer> abbreviationsOf(List<String> words) {
    Map<String, Integer> found = new TreeMap<>();
    ABBREVIATIONS
        .getOrDefault(words.get(0), Map.of())
        .forEach(
            (written, said) -> {
              if (Collections.indexOfSubList(words, said) == 0) {
                found.put(written, said.size());
              }
            });
    return found;
  }

  private static Map<String, Map<String, List<String>>> abbreviations() {
    Map<String, String> all = new HashMap<>(EXPANSIONS);
    SHORTENED.forEach((word, whole) -> all.put(word + ".", whole + "|" + word));
    Map<String, Map<String, List<String>>> byWord = new HashMap<>();
    all.forEach(
        (written, forms) -> {
          for (String form : forms.replace(".", "").replaceFirst("^[^|]*", "").split("\\|", -1)) {
            List<String> said = List.of(form.split(" "));
            byWord.computeIfAbsent(said.get(0), word -> new HashMap<>()).put(written, said);
          }
        });
    return byWord;
  }

  private static String american(String word) {
    Matcher british = BRITISH.matcher(word);
    return british.replaceAll(found -> AMERICAN.getOrDefault(found.group(), ""));
  }

  List<WeightedForm<String>> of(String token) {
    List<WeightedForm<String>> forms = WeightedForm.identity();
    Matcher piece = PIECE.matcher(token);
    int pieces = 0;
    for (; piece.find(); pieces++) {
      forms = WeightedForm.join(forms, expand(piece, token));
    }
    // The lexicon knows some words with their punctuation, such as "co-op" and "'em".
    String whole = token.replaceAll("^[^a-z0-9']+|[^a-z0-9]+$", "");
    if (whole.matches("[a-z'-]*-[a-z'-]*|'[a-z]+") && pieces > 0 && known.test(whole)) {
      forms = new ArrayList<>(forms);
      forms.add(WeightedForm.of(whole, 1));
    }
    return forms;
  }

  private List<WeightedForm<String>> expand(Matcher piece, String token) {
    if (piece.group("currency") != null) {
      return money(piece);
    } else if (piece.group("phone") != null) {
      return Numbers.phone(List.of(piece.group().split("[-.]")));
    } else if (piece.group("hour") != null) {
      String minute = piece.group("minute");
      return WeightedForm.join(
          Numbers.amount(piece.group("hour")),
          choice(minute.equals("00") ? "o'clock|" : Numbers.pair(minute)));
    } else if (piece.group("ordinal") != null) {
      return Numbers.ordinal(digits(piece, "ordinal"));
    } else if (piece.group("plural") != null) {
      return Numbers.plural(piece.group("plural"));
    } else if (piece.group("decimals") != null) {
      return decimal(digits(piece, "units"), piece.group("decimals"));
    } else if (piece.group("number") != null) {
      String digits = digits(piece, "number");
      return piece.group().contains(",") ? Numbers.amount(digits) : Numbers.any(digits);
    } else if (piece.group().equals("o.k")) {
      return choice("okay|o. k.");
    } else if (piece.group("initials") != null) {
      String owner = piece.group("owner") == null ? "" : "'s";
      return List.of(WeightedForm.of(spelt(piece.group("initials").replace(".", "")) + owner, 1));
    } else if (piece.group("word") != null) {
      List<WeightedForm<String>> plain = word(piece.group(), token, piece.end());
      return isAmongInitials(piece, token) ? besideAmpersand(piece.group(), plain) : plain;
    }
    return choice(EXPANSIONS.getOrDefault(piece.group(), ""));
  }

  private static boolean isAmongInitials(Matcher piece, String token) {
    return JOINED_INITIALS
        .matcher(token)
        .results()
        .anyMatch(joined -> joined.start() <= piece.start() && piece.start() < joined.end());
  }

  /**
   * The word reading is kept beside the letters, for "me&u" and for transcripts that hold "at and
   * t".
   */
  private List<WeightedForm<String>> besideAmpersand(
      String word, List<WeightedForm<String>> usual) {
    String stem = word.replaceFirst("(?<=^.)s$|'s$", "");
    List<WeightedForm<String>> forms = new ArrayList<>();
    if (word.matches(".s")) {
      forms.add(WeightedForm.of(spelt(stem) + "'s", 0.95));
      forms.add(WeightedForm.of(spelt(word), 0.95));
    } else {
      boolean isLikelierAWord =
          stem.length() == 3 && stem.matches(".*[aeiouy].*") && known.test(stem);
      forms.add(
          WeightedForm.of(
              spelt(stem.replace("'", "")) + word.substring(stem.length()),
              isLikelierAWord ? 0.8 : 1));
    }
    usual.forEach(form -> forms.add(form.scaled(0.9)));
    return WeightedForm.likeliest(forms);
  }

  private List<WeightedForm<String>> word(String word, String token, int end) {
    if (EXPANSIONS.containsKey(word)) {
      return choice(EXPANSIONS.get(word));
    }
    boolean stopped = token.startsWith(".", end);
    if (stopped && SHORTENED.containsKey(word)) {
      return choice(SHORTENED.get(word) + "|" + word);
    }
    String stem = word.endsWith("'s") ? word.substring(0, word.length() - 2) : word;
    WeightedForm<String> letters =
        WeightedForm.of(spelt(stem.replace("'", "")) + word.substring(stem.length()), 1);
    boolean inCode = token.chars().anyMatch(Character::isDigit);
    if (stem.length() == 1 && (inCode || stopped || !known.test(word))) {
      return List.of(letters);
    }
    if (known.test(word) || known.test(stem)) {
      boolean mayBeSpelt = stem.length() == 2 && inCode;
      return mayBeSpelt
          ? List.of(letters, WeightedForm.of(word, 1))
          : List.of(WeightedForm.of(word, 1));
    }
    if (!stem.matches(".*[aeiouy].*")) {
      return List.of(letters);
    }
    return stem.length() <= 4
        ? List.of(WeightedForm.of(word, 1), letters.scaled(stem.length() <= 3 ? 1 : 0.5))
        : List.of(WeightedForm.of(word, 1));
  }

  private static List<WeightedForm<String>> money(Matcher piece) {
    String whole = digits(piece, "whole");
    String cents = digits(piece, "cents");
    String scale = piece.group("scale");
    String units = EXPANSIONS.getOrDefault(piece.group("currency"), "");
    if (scale != null || cents.length() > 2) {
      String name = scale == null ? "" : SCALES.getOrDefault(scale, scale);
      return WeightedForm.join(
          cents.isEmpty() ? Numbers.amount(whole) : decimal(whole, cents),
          choice((name + " " + units).strip() + "|" + name));
    }
    String unit = whole.equals("1") ? units.substring(0, units.length() - 1) : units;
    List<WeightedForm<String>> amount =
        WeightedForm.join(
            whole.equals("1") ? choice("one|a") : Numbers.amount(whole), choice(unit));
    if (cents.matches("0*")) {
      return amount;
    }
    String two = (cents + "0").substring(0, 2);
    String coin = units.equals("pounds") ? "pence" : two.equals("01") ? "cent" : "cents";
    List<WeightedForm<String>> change = WeightedForm.join(Numbers.amount(two), choice(coin));
    if (whole.matches("0+")) {
      return change;
    }
    List<WeightedForm<String>> forms =
        new ArrayList<>(WeightedForm.join(WeightedForm.join(amount, choice("and|")), change));
    forms.addAll(WeightedForm.join(amount, Numbers.amount(two)));
    forms.addAll(WeightedForm.join(Numbers.amount(whole), choice(Numbers.pair(two))));
    return WeightedForm.likeliest(forms);
  }

  private static List<WeightedForm<String>> decimal(String units, String decimals) {
    List<WeightedForm<String>> forms =
        units.isEmpty()
            ? WeightedForm.identity()
            : units.equals("0") ? choice("zero||oh") : Numbers.amount(units);
    for (String part : decimals.split("\\.")) {
      List<WeightedForm<String>> after = new ArrayList<>(Numbers.oneByOne(part));
      if (part.matches("[1-9]\\d")) {
        after.add(WeightedForm.of(Numbers.pair(part), 0.5));
      }
      forms = WeightedForm.join(WeightedForm.join(forms, choice("point")), after);
    }
    List<WeightedForm<String>> all = new ArrayList<>(forms);
    if (units.matches("[1-9]\\d?") && decimals.matches("\\d\\d") && !decimals.equals("00")) {
      // A time or a price, as in "10.30".
      all.add(
          WeightedForm.of(
              Numbers.pair(units).replace("oh ", "") + " " + Numbers.pair(decimals), 0.4));
    }
    return all;
  }

  private static String digits(Matcher piece, String group) {
    return piece.group(group) == null ? "" : piece.group(group).replace(",", "");
  }

  private static String spelt(String letters) {
    return letters.replaceAll(".", "$0. ").strip();
  }

  /** Parses alternatives separated by {@code |}. The first is a little likelier. */
  private static List<WeightedForm<String>> choice(String forms) {
    List<WeightedForm<String>> choice = new ArrayList<>();
    for (String words : forms.split("\\|", -1)) {
      choice.add(WeightedForm.of(words, choice.isEmpty() ? 1 : 0.9));
    }
    return choice;
  }

  private static Map<String, String> table(String entries) {
    Map<String, String> table = new HashMap<>();
    for (String entry : entries.split(",")) {
      int equals = entry.indexOf('=', 1);
      table.put(entry.substring(0, equals), entry.substring(equals + 1));
    }
    return table;
  }
}
