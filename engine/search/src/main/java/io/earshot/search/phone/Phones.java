package io.earshot.search.phone;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Six-bit codes for phones, which the index stores. Code 0 is no phone, 1 to 39 are {@link #NAMES}
 * in order, and the phones of any other alphabet share 40 to 63 by their {@link String#hashCode}.
 * Letter case and stress digits make no difference.
 */
public final class Phones {
  /** The number of codes. */
  public static final int CODES = 64;

  /** No phone: the edge of a word or the end of a segment. */
  public static final int NONE = 0;

  /** The phones of CMU's dictionary. */
  public static final List<String> NAMES =
      List.of(
          ("AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N NG OW OY P R S SH T TH UH"
                  + " UW V W Y Z ZH")
              .split(" "));

  private static final Map<String, Integer> CODE_OF = new HashMap<>();

  static {
    NAMES.forEach(name -> CODE_OF.put(name, CODE_OF.size() + 1));
  }

  private Phones() {}

  /** The code of one phone. */
  public static int code(String phone) {
    Integer code = CODE_OF.get(phone);
    if (code != null) {
      return code;
    }
    String plain = plain(phone);
    int firstSpare = NAMES.size() + 1;
    return CODE_OF.getOrDefault(
        plain, firstSpare + Math.floorMod(plain.hashCode(), CODES - firstSpare));
  }

  /** The phone in capitals and without a stress digit. */
  public static String plain(String phone) {
    int last = phone.length() - 1;
    boolean stressed = last > 0 && phone.charAt(last) >= '0' && phone.charAt(last) <= '2';
    return (stressed ? phone.substring(0, last) : phone).toUpperCase(Locale.ROOT);
  }

  /** The codes of phones with spaces between them. */
  public static byte[] parse(String phones) {
    String[] names = phones.split(" ");
    byte[] codes = new byte[names.length];
    int count = 0;
    for (String name : names) {
      if (!name.isEmpty()) {
        codes[count++] = (byte) code(name);
      }
    }
    return count == codes.length ? codes : Arrays.copyOf(codes, count);
  }

  /** The phones' names with spaces between them; a phone of another alphabet is "?". */
  public static String format(byte[] codes) {
    StringJoiner text = new StringJoiner(" ");
    for (byte code : codes) {
      text.add(code >= 1 && code <= NAMES.size() ? NAMES.get(code - 1) : "?");
    }
    return text.toString();
  }
}
