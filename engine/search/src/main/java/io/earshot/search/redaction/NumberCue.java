package io.earshot.search.redaction;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Words that say what kind of number comes next, whoever says them. */
enum NumberCue {
  /** Even a few digits are then a part of a card's details. */
  CARD_DETAIL(
      "card (?:numbers?|details|no)|long number|digit (?:number|code)|(?:three|four|3|4|sixteen|16) digits"
          + "|(?:security|verification) (?:code|number|digits|value)|c ?v ?[vc](?: 2)?|c ?s ?c|cid|pin"
          + "|on the back|back of (?:the|your|my) card|expir\\p{L}*|exp|valid (?:thru|through|until|to)|good thr\\p{L}+"
          + "|kartennummer|prüfnummer|gültig bis|ablaufdatum|cryptogramme|numéro de (?:la )?carte"
          + "|número de (?:la )?tarjeta|código de seguridad|vencimiento|caducidad"),
  CARD("cards?|visa|mastercard|amex|american express|\\p{L}*karte|carte|tarjeta|cartão|carta"),
  OTHER(
      "(?:phone|telephone|mobile|cell|contact|order|account|reference|policy|tracking) number"
          + "|zip|post ?code|postal code|date of birth");

  private static final int MAX_TOKENS = 4;
  private final Pattern ending;

  NumberCue(String phrases) {
    ending = Pattern.compile("(?:^| )(?:" + phrases + ")$");
  }

  /** The cue that ends with the token at this index. */
  static Optional<NumberCue> endingAt(List<DigitToken> tokens, int index) {
    String words =
        String.join(
            " ",
            tokens.subList(Math.max(0, index + 1 - MAX_TOKENS), index + 1).stream()
                .map(DigitToken::text)
                .toList());
    return Stream.of(values()).filter(cue -> cue.ending.matcher(words).find()).findFirst();
  }
}
