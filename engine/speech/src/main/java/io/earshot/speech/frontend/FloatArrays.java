package io.earshot.speech.frontend;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Saves and restores arrays whose lengths both sides know. */
final class FloatArrays {
  private FloatArrays() {}

  static void write(DataOutput out, float[]... arrays) throws IOException {
    for (float[] array : arrays) {
      for (float value : array) {
        out.writeFloat(value);
      }
    }
  }

  static void read(DataInput in, float[]... arrays) throws IOException {
    for (float[] array : arrays) {
      for (int i = 0; i < array.length; i++) {
        array[i] = in.readFloat();
      }
    }
  }
}
