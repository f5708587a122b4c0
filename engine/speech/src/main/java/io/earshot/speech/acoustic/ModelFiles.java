package io.earshot.speech.acoustic;

import java.io.IOException;

/** The files of a model, in a folder or on the class path. */
public interface ModelFiles {
  /** A whole file. */
  byte[] read(String name) throws IOException;

  /** What to call a file in an error. */
  String describe(String name);

  /** The error for a file that cannot be used. */
  default IOException damaged(String name, String why) {
    return new IOException("cannot use " + describe(name) + ": " + why + "; copy the model again");
  }
}
