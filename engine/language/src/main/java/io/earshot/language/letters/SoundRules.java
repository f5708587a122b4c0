package io.earshot.language.letters;

import com.ibm.icu.text.Transliterator;
import io.earshot.language.phone.Phones;
import io.earshot.language.text.Lazy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives a word rough sounds from its letters, so that spellings which a recogniser confuses come
 * out close. The sounds are CMU's phones, so the confusions and scores of English apply to them.
 * Other scripts are put into Latin letters first. Thread-safe.
 *
 * <p>A rule reads {@code pattern=PHONE+PHONE}. At each letter the first that matches is taken, the
 * language's own before the common ones.
 */
public final class SoundRules {
  private static final String COMMON =
      """
      sch|sh|[šśşș]=SH ch|[čć]=CH zh|[žźż]=ZH ph=F th=T kh=HH ck=K qu=K+W c(?=[eiy])|ç=S ñ=N+Y
      a=AA b=B [ckq]=K d=D e=EH f=F g=G h=HH [iy]=IY j=Y l=L m=M n=N o=OW p=P r=R s=S t=T u=UW v=V
      w=W x=K+S z=Z
      """;

  private static final Map<String, String> OWN =
      Map.of(
          "de",
          """
          tsch=CH chs=K+S ch=HH dt=T ie=IY [ae][iy]=AY eu|äu|aeu=OY au=AW ae|ä=EH oe=OW ue=UW
          (?<=[aeiouä])h= v=F w=V t?z=T+S qu=K+V
          """,
          "es",
          "ch=CH h= ll|y(?=[aeiou])=Y v=B z=S j|g(?=[ei])=HH qu=K gu(?=[ei])=G",
          "fr",
          """
          (?<=..)(?:aient|ai[st]?|e[rzt]|ée?s?|ès)$=EH (?<=...)es$= (?<=..)e$= (?<=..)[dtp]?[sx]$=
          (?<=..)[dt]$= e?au=OW ou=UW oi=W+AA o?eu=ER (?:ai|ei|i|y)[nm](?![aeiouyéènm])=AE+N
          [ae][nm](?![aeiouyéènm])=AA+N om(?=[bp])=OW+N [ae]i|[éè]=EH ch=SH gn=N+Y qu=K
          gu(?=[eiéè])=G j|ge(?=[ao])|g(?=[eiyéè])=ZH c(?=[éè])=S ti(?=on)=S+IY
          (?<=[aeiouéè])s(?=[aeiouéè])=Z h= u=UH
          """,
          "it",
          "ch=K gh=G sc(?=[ei])=SH c(?=[ei])=CH g(?=[ei])=JH gn=N+Y gl(?=i)=L h= z+=T+S",
          "nl",
          "sch=S+HH ch|g=HH ij|ei=EY [ao]u=AW oe=UW ie=IY dt|d$=T u=UH",
          "pl",
          "cz=CH sz=SH rz=ZH ch=HH c=T+S w=V ó=UW",
          "pt",
          "ch|x=SH lh=L+Y nh=N+Y h= j|g(?=[ei])=ZH qu(?=[ei])=K (?<=[aeiou])s(?=[aeiou])=Z");

  private static final Pattern OTHER_SCRIPT = Pattern.compile("[\\p{L}&&\\P{IsLatin}]");

  private static final Lazy<Transliterator> LATIN =
      new Lazy<>(() -> Transliterator.getInstance("Any-Latin; Lower"));

  private final String source;
  private final Pattern rules;
  private final List<String> sounds = new ArrayList<>();

  /** Takes the first part of a language's tag. */
  public SoundRules(String language) {
    source = (OWN.getOrDefault(language, "") + " " + COMMON).strip();
    var patterns = new StringJoiner(")|(", "(", ")");
    for (String rule : source.split("\\s+", -1)) {
      int equals = rule.lastIndexOf('=');
      patterns.add(rule.substring(0, equals));
      sounds.add(rule.substring(equals + 1));
    }
    rules = Pattern.compile(patterns.toString());
  }

  /** The phones of a word in lower case, such as {@code "K AA T"}; there is at least one. */
  public String of(String word) {
    List<String> phones = new ArrayList<>();
    for (Matcher rule = rules.matcher(latin(word)); rule.find(); ) {
      int number = 0;
      while (rule.start(number + 1) < 0) {
        number++;
      }
      for (String phone : sounds.get(number).split("\\+", -1)) {
        if (!phone.isEmpty()
            && (phones.isEmpty() || !phones.get(phones.size() - 1).equals(phone))) {
          phones.add(phone);
        }
      }
    }
    if (phones.isEmpty()) {
      // What has no known sound still needs codes that tell it from other characters.
      word.codePoints().forEach(code -> phones.add(Phones.NAMES.get(code % Phones.NAMES.size())));
    }
    return String.join(" ", phones);
  }

  /** The word in Latin letters, with only the accents that some rule names. */
  private String latin(String word) {
    String letters =
        OTHER_SCRIPT.matcher(word).find() ? Folding.transliterate(LATIN.get(), word) : word;
    var latin = new StringBuilder();
    for (char letter : letters.toCharArray()) {
      String own = String.valueOf(letter);
      latin.append(letter < 128 || source.contains(own) ? own : Folding.withoutAccents(own));
    }
    return latin.toString();
  }
}
