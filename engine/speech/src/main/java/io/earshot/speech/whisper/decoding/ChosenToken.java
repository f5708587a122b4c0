package io.earshot.speech.whisper.decoding;

/** A token of a text, and the choice that it was taken from. */
record ChosenToken(int token, Choice choice) {
  double probability() {
    return choice.probability(other -> other == token);
  }
}
