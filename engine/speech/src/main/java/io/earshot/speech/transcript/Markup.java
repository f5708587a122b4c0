package io.earshot.speech.transcript;

import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes out of captions what nobody said. */
final class Markup {
  private static final Pattern BREAK = Pattern.compile("(?i)<br ?/?>|\\\\[nh]");
  private static final Pattern TAG =
      Pattern.compile("</?[a-zA-Z][^<>\\n]{0,200}>|\\{[\\\\/a-zA-Z][^{}\\n]{0,200}}");
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*+m");
  private static final Pattern ENTITY = Pattern.compile("&(#[xX]?)?(\\w{1,6});");
  private static final Pattern ACCENTED =
      Pattern.compile("([a-z])(acute|grave|circ|uml|tilde|cedil)");
  private static final Map<String, String> ENTITIES =
      Map.of("amp", "&", "apos", "'", "rsquo", "'", "lrm", "", "rlm", "", "shy", "");

  /** Square brackets, a few words in round ones, Whisper's own tokens, and the sign for song. */
  private static final Pattern DESCRIPTION =
      Pattern.compile(
          "\\[[^\\[\\]]{0,200}]|\\(\\s?(?:[\\p{L}'’,.-]{1,30}+\\s?){1,4}\\)|<\\|[^<>]{0,30}>"
              + "|(?<!\\S)#(?!\\S)");

  private Markup() {}

  /** The text without tags, and with characters for entities. WebVTT's times stay. */
  static String plain(String text) {
    String bare = TAG.matcher(BREAK.matcher(text).replaceAll(" ")).replaceAll("");
    bare = COLOUR.matcher(bare).replaceAll("");
    return ENTITY.matcher(bare).replaceAll(entity -> Matcher.quoteReplacement(character(entity)));
  }

  /** Blanks descriptions of sounds, such as {@code [music]}, and leaves the rest in its place. */
  static String withoutSounds(String text) {
    return DESCRIPTION.matcher(text).replaceAll(found -> " ".repeat(found.group().length()));
  }

  private static String character(MatchResult entity) {
    String name = entity.group(2).toLowerCase(Locale.ROOT);
    if (entity.group(1) == null) {
      Matcher accented = ACCENTED.matcher(name);
      return accented.matches() ? accented.group(1) : ENTITIES.getOrDefault(name, " ");
    }
    try {
      return Character.toString(Integer.parseInt(name, entity.group(1).length() == 1 ? 10 : 16));
    } catch (IllegalArgumentException noCharacter) {
      return " ";
    }
  }
}
