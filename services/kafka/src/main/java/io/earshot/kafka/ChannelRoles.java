package io.earshot.kafka;

import java.util.List;
import java.util.Locale;

/** The rules for the roles of a recording's channels, such as agent and customer. */
public final class ChannelRoles {
  private static final int MAX_LENGTH = 64;

  private ChannelRoles() {}

  /** The roles in a text like {@code agent,customer}. */
  public static List<String> parse(String text) {
    return check(List.of(text.split(",", -1)));
  }

  /**
   * The roles in lower case, or none if all are blank. Throws an {@link IllegalArgumentException}
   * that says why, unless these can be roles.
   */
  public static List<String> check(List<String> roles) {
    if (roles.size() > RecordKeys.MAX_CHANNELS) {
      throw new IllegalArgumentException(
          "give a role for each channel, and at most " + RecordKeys.MAX_CHANNELS);
    }
    for (String role : roles) {
      if (role.length() > MAX_LENGTH
          || role.contains(",")
          || role.chars().anyMatch(Character::isISOControl)) {
        throw new IllegalArgumentException(
            "a role may have at most " + MAX_LENGTH + " characters, on one line and with no comma");
      }
    }
    return roles.stream().allMatch(String::isBlank)
        ? List.of()
        : roles.stream().map(role -> role.strip().toLowerCase(Locale.ROOT)).toList();
  }
}
