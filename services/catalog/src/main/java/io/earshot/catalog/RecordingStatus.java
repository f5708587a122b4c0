package io.earshot.catalog;

import io.earshot.language.Language;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.Redaction;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the index knows of an id.
 *
 * @param duration in seconds; null until the length is known
 * @param progress the seconds of it that are indexed
 * @param recordedAt in ISO 8601
 * @param roles as they were given; {@link #roleOf} says which hold
 * @param path where its file is, if that is not what its id says
 * @param labelRevision rises when the labels, date, roles or path are changed
 * @param upload null unless the recording came as a file
 * @param redaction what is masked in it
 * @param screened for each channel that is redacted as it arrives, the sample before which all
 *     masks are known
 * @param indexedAt when the last of it was indexed, in milliseconds since 1970; 0 if not known
 * @param hearings the models and presets that made its transcripts, most segments first
 * @param attachment names the transcript that was last attached to its audio
 */
public record RecordingStatus(
    String id,
    long generation,
    State state,
    @Nullable Double duration,
    double progress,
    @Nullable String error,
    List<String> warnings,
    int channels,
    @Nullable String channelChoice,
    @Nullable String recordedAt,
    @Nullable String feed,
    Map<String, String> labels,
    List<String> roles,
    @Nullable String path,
    long labelRevision,
    @Nullable Claim upload,
    Erasures erasures,
    Redaction redaction,
    List<Long> screened,
    long indexedAt,
    List<Hearing> hearings,
    @Nullable String attachment,
    Uploading uploading) {
  /** The key of the label that keeps a recording from being deleted. */
  public static final String HOLD = "hold";

  /** Whether an id is known, and its recording is not deleted. */
  public static boolean isLive(@Nullable RecordingStatus known) {
    return known != null && known.state() != State.DELETED;
  }

  /** Whether it may not be deleted, in whole or in part. */
  public boolean isHeld() {
    return labels.containsKey(HOLD);
  }

  /**
   * Who speaks on a channel, which counts from 1, in lower case; null if that is not known. No role
   * holds if there are more roles than channels, since the speakers were then mixed.
   */
  public @Nullable String roleOf(int channel) {
    String role = roles.size() <= channels && channel <= roles.size() ? roles.get(channel - 1) : "";
    return role.isEmpty() ? null : role;
  }

  /** Whether it came as sound, and not as a transcript. */
  public boolean hasAudio() {
    return upload == null
        ? hearings.stream().noneMatch(one -> one.preset() == null) || attachment != null
        : channelChoice != null;
  }

  /** Where its file is, or else its id. */
  public String location() {
    return path == null ? id : path;
  }

  /** The SHA-256 of its file; null until all of that is in, and for a stream. */
  public @Nullable String sha256() {
    return upload != null && upload.complete() ? upload.sha256() : null;
  }

  /** The tag of the language that most of its speech was heard in, if that is known. */
  public @Nullable String language() {
    return languages().stream().findFirst().orElse(null);
  }

  /** The tags of the languages that it was heard in, most speech first. */
  public List<String> languages() {
    Map<String, Double> seconds = new LinkedHashMap<>();
    for (Hearing hearing : hearingsOfSpeech()) {
      if (hearing.language() != null) {
        seconds.merge(hearing.language(), hearing.speechSeconds(), Double::sum);
      }
    }
    return seconds.entrySet().stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The hearings that found words, or all if none did: music has no language. */
  List<Hearing> hearingsOfSpeech() {
    List<Hearing> spoken = hearings.stream().filter(one -> one.speechSeconds() > 0).toList();
    return spoken.isEmpty() ? hearings : spoken;
  }

  /** Whether none of it is known to be in another language than this. */
  public boolean isAllIn(String tag) {
    return hearingsOfSpeech().stream()
        .map(Hearing::language)
        .allMatch(own -> own == null || Language.matches(own, tag));
  }

  /** The stretches of a channel that are deleted or redacted. */
  public List<Stretch> erased(int channel) {
    return erasures.on(channel).stretches();
  }

  /** Whether text stored for a hit at this sample may quote words that have been erased. */
  public boolean isNearErasure(long sample) {
    return erasures.late().stretches().stream()
        .anyMatch(stretch -> Erasures.mayQuote(sample, stretch));
  }

  /** How far a recording has come. */
  public enum State {
    QUEUED,
    INDEXING,
    INDEXED,
    FAILED,
    DELETED;

    /** Every state but {@link #DELETED}. */
    public static Set<State> notDeleted() {
      return EnumSet.complementOf(EnumSet.of(DELETED));
    }
  }

  /**
   * The upload that holds the id.
   *
   * @param complete whether all of its audio is durable
   * @param at when it took its last step, in milliseconds since 1970
   * @param preset the one that it asked for, as are the model and the language
   */
  public record Claim(
      String token,
      String sha256,
      boolean complete,
      long at,
      @Nullable String preset,
      @Nullable String model,
      @Nullable String language) {}

  /**
   * A model, a preset and a language, and how many segments they decoded.
   *
   * @param preset null for an imported transcript
   * @param language its BCP 47 tag; null for a transcript of release 0.1.0
   * @param speechSeconds how long the words in those segments last
   */
  public record Hearing(
      String model,
      @Nullable String preset,
      @Nullable String language,
      long segments,
      double speechSeconds) {}

  /**
   * An upload that is under way.
   *
   * @param at when it began, in milliseconds since 1970
   * @param stopped whether it has been deleted
   */
  public record Arrival(String token, long at, Map<String, String> labels, boolean stopped) {}

  /**
   * What a new upload to this id needs to know.
   *
   * @param nextGeneration the generation that it must claim
   * @param replacement the upload that replaces the recording once it is complete
   * @param deletedFiles the hashes of files deleted under the id; null if release 0.1.0 deleted it
   */
  public record Uploading(
      long nextGeneration,
      List<Arrival> arrivals,
      @Nullable Claim replacement,
      @Nullable List<String> deletedFiles) {}
}
