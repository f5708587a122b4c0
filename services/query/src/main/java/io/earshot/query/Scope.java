package io.earshot.query;

import java.util.Locale;
import com.fasterxml.jackson.annotation.JsonValue;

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
