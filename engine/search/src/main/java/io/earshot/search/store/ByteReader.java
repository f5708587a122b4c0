package io.earshot.search.store;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Reads what {@link ByteWriter} wrote. Damaged bytes give an {@link IndexFormatException}. */
public final class ByteReader {
  private final byte[] buffer;
  private final int end;
  private int position;

  public ByteReader(byte[] buffer) {
    this(buffer, 0, buffer.length);
  }

  public ByteReader(byte[] buffer, int start, int end) {
    this.buffer = buffer;
    this.position = start;
    this.end = end;
  }

  public boolean hasMore() {
    return position < end;
  }

  public int position() {
    return position;
  }

  public int octet() {
    if (position >= end) {
      throw IndexFormatException.damaged("a value ends too soon");
    }
    return buffer[position++] & 0xFF;
  }

  public long number() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = octet();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw IndexFormatException.damaged("a number is too long");
  }

  public int integer() {
    long value = number();
    if (value < 0 || value > Integer.MAX_VALUE) {
      throw IndexFormatException.damaged("a number is too large");
    }
    return (int) value;
  }

  /** The length of a list whose items take a byte or more each. */
  public int count() {
    int count = integer();
    if (count > end - position) {
      throw IndexFormatException.damaged("a list is longer than its value");
    }
    return count;
  }

  public long signed() {
    long value = number();
    return (value >>> 1) ^ -(value & 1);
  }

  /** Steps over a field of bytes and returns where they start. */
  public int skipBytes() {
    int length = count();
    position += length;
    return position - length;
  }

  /** Steps over bytes that are known to be there. */
  public void skip(int length) {
    position += length;
  }

  /** Appends what has been read from a position on. */
  public void copySince(int start, ByteWriter out) {
    out.raw(buffer, start, position - start);
  }

  public byte[] bytes() {
    int start = skipBytes();
    return Arrays.copyOfRange(buffer, start, position);
  }

  public String text() {
    int start = skipBytes();
    return new String(buffer, start, position - start, StandardCharsets.UTF_8);
  }
}
