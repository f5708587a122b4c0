package io.earshot.speech.whisper.head;

import io.earshot.language.phone.Phones;

/**
 * What the head tells apart: each English phone inside a word and at its start, and the blank,
 * which stands for no new phone.
 */
public final class PhoneUnits {
  /** The last unit. */
  public static final int BLANK = 2 * Phones.NAMES.size();

  /** How many there are. */
  public static final int COUNT = BLANK + 1;

  private PhoneUnits() {}

  /** The unit of the phone with this index in {@link Phones#NAMES}. */
  public static int of(int phone, boolean beginsWord) {
    return 2 * phone + (beginsWord ? 1 : 0);
  }

  /** The units of a word's phones, such as {@code "K AE T"}; none if one is not English. */
  public static int[] ofWord(String phones) {
    String[] names = phones.split(" ");
    int[] units = new int[names.length];
    for (int i = 0; i < units.length; i++) {
      int phone = Phones.NAMES.indexOf(names[i]);
      if (phone < 0) {
        return new int[0];
      }
      units[i] = of(phone, i == 0);
    }
    return units;
  }

  /** The index of a unit's phone in {@link Phones#NAMES}. */
  public static int phone(int unit) {
    return unit / 2;
  }

  public static boolean beginsWord(int unit) {
    return unit % 2 == 1;
  }
}
