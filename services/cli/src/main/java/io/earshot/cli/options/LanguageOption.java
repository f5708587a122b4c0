package io.earshot.cli.options;

import io.earshot.client.UserError;
import io.earshot.language.Language;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The language of the audio that a command sends. */
public final class LanguageOption {
  @Option(
      names = "--language",
      paramLabel = "TAG",
      description =
          "The language that is spoken, such as fr or pt-BR. Default: Whisper detects it.")
  private @Nullable String tag;

  /** Null if none is named. */
  public @Nullable String tag() {
    return checked(tag);
  }

  /** The tag in its usual letter case, or a {@link UserError}. */
  public static @Nullable String checked(@Nullable String tag) {
    try {
      return tag == null ? null : Language.checkTag(tag);
    } catch (IllegalArgumentException e) {
      throw new UserError("--language: " + e.getMessage());
    }
  }
}
