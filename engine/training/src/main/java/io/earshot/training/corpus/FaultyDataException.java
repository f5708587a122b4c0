package io.earshot.training.corpus;

import java.io.IOException;
import java.util.List;

/** A data folder cannot be used. The message has a line for each fault. */
public final class FaultyDataException extends IOException {
  private static final long serialVersionUID = 1;

  FaultyDataException(List<String> faults) {
    super(String.join("\n", faults));
  }
}
