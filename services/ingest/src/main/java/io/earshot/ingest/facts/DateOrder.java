package io.earshot.ingest.facts;

import java.util.stream.Stream;

/** The order of the parts of a date such as 01/02/25. */
public enum DateOrder {
  DMY,
  MDY,
  YMD;

  /** The order with this name, in any letter case. */
  public static DateOrder parse(String name) {
    return Stream.of(values())
        .filter(order -> order.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("a date order must be dmy, mdy or ymd"));
  }
}
