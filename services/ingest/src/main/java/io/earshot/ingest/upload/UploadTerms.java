package io.earshot.ingest.upload;

import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How an upload treats an id that has, or had, a recording.
 *
 * @param keepsDeleted whether a file that was deleted under the id is refused
 * @param sha256 the file's hash, if the sender gives it in advance
 * @param mayChange whether the sender may change a recording that is there
 * @param sees whether the sender may see a recording with these labels
 */
public record UploadTerms(
    IfTaken ifTaken,
    boolean keepsDeleted,
    @Nullable String sha256,
    boolean mayChange,
    Predicate<Map<String, String>> sees) {
  /** Replaces nothing, and takes a deleted file again. */
  public static final UploadTerms PLAIN =
      new UploadTerms(IfTaken.REFUSE, false, null, false, any -> true);

  /** For a feed, whose files and episodes may share a name. */
  public static final UploadTerms OF_FEED =
      new UploadTerms(IfTaken.RENAME, true, null, false, any -> true);

  /** What to do if the id has a recording that is not what the upload asks for. */
  public enum IfTaken {
    REFUSE,
    REPLACE,
    /** Adds the start of the file's hash to the id. */
    RENAME
  }

  /** Throws an {@link IllegalArgumentException} that says what is wrong, if anything is. */
  public UploadTerms {
    if (sha256 != null && !sha256.matches("[0-9a-f]{64}")) {
      throw new IllegalArgumentException("sha256 must be 64 hexadecimal digits, in lower case");
    }
  }
}
