package io.earshot.cli.options;

import io.earshot.client.UserError;
import io.earshot.search.redaction.Redaction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What to mask in recordings. */
public final class RedactOption {
  @Option(
      names = "--redact",
      paramLabel = "WHAT",
      description = "Mask cards, or all long numbers, in words and audio: cards or numbers.")
  private @Nullable String name;

  public Redaction level() {
    try {
      return Redaction.named(name);
    } catch (IllegalArgumentException e) {
      throw new UserError("--" + e.getMessage());
    }
  }
}
