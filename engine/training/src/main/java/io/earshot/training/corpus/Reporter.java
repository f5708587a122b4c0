package io.earshot.training.corpus;

import java.util.List;
import java.util.function.DoubleConsumer;

/** Hears how a long piece of training goes. */
public interface Reporter {
  /** Takes a line for the user. */
  void note(String line);

  /** A pass over these recordings begins. Returns what to tell the seconds of audio done. */
  DoubleConsumer pass(List<Recording> recordings);
}
