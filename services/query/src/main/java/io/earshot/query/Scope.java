package io.earshot.query;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What an API key may do. {@link #ADMIN} includes the others. */
public enum Scope {
  INGEST,
  SEARCH,
  ADMIN;

  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
