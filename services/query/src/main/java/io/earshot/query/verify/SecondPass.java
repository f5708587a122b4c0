package io.earshot.query.verify;

import com.github.benmanes.caffeine.cache.Cache;
import io.earshot.archive.Archive;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.SpeechRecords;
import io.earshot.language.Language;
import io.earshot.search.Hit;
import io.earshot.search.Searcher;
import io.earshot.search.Verifier;
import io.earshot.search.lattice.ProfileKey;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Verifies hits with Whisper on its own threads, and caches the model's output. */
public final class SecondPass implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SecondPass.class);

  /**
   * A hit to verify.
   *
   * @param hit with the score of its phrase alone
   * @param score the score after the query's operators
   */
  public record Candidate(String phrase, Hit hit, double score) {
    /** This hit with another phrase score, and the query's score scaled to match. */
    public Candidate withPhraseScore(double other) {
      return new Candidate(
          phrase, hit.withScore(other), hit.score() > 0 ? other * score / hit.score() : other);
    }
  }

  private final @Nullable Archive archive;
  private final Supplier<Searcher> searchers;
  private final Cache<AudioWindow, Verifier.DecodedWindow> cache;
  private final Counter audioSeconds;
  private final ExecutorService workers =
      Executors.newFixedThreadPool(
          Runtime.getRuntime().availableProcessors(), Daemons.named("earshot-verify"));

  /** Loads the model only when it is first needed. */
  public SecondPass(
      @Nullable Archive archive,
      Supplier<Searcher> searchers,
      long cacheBytes,
      MeterRegistry metrics) {
    this.archive = archive;
    this.searchers = searchers;
    audioSeconds = metrics.counter("earshot.verified.seconds");
    cache = AudioWindow.cache(cacheBytes, Verifier.DecodedWindow::bytes);
  }

  /**
   * Never completes exceptionally. Work not begun by the deadline, a {@link System#nanoTime}, is
   * skipped.
   */
  public CompletableFuture<Verdict> verify(
      Candidate toVerify, RecordingStatus recording, long deadline) {
    String tag =
        Objects.requireNonNullElse(
            toVerify.hit.language(),
            Objects.requireNonNullElse(recording.language(), Language.ENGLISH));
    Optional<Language> language = Verifier.model().language(tag);
    if (language.isEmpty()) {
      return CompletableFuture.completedFuture(new Verdict(toVerify.score, Verdict.OTHER_LANGUAGE));
    }
    Archive kept = archive;
    if (kept == null || !Verifier.model().isInstalled()) {
      String obstacle =
          kept == null
              ? "no audio is kept; start the server without --archive off"
              : Verifier.model().notInstalled();
      return CompletableFuture.completedFuture(new Verdict(toVerify.score, obstacle));
    }
    return CompletableFuture.supplyAsync(
        () ->
            attempt(
                toVerify,
                language.get(),
                firstPass(recording),
                AudioWindow.of(toVerify.hit, Verifier.windowOf(toVerify.hit), recording),
                kept,
                deadline),
        workers);
  }

  @Override
  public void close() {
    workers.shutdownNow();
  }

  /** What made most of a recording's transcript. */
  private static ProfileKey firstPass(RecordingStatus recording) {
    return recording.hearings().stream()
        .max(Comparator.comparingLong(hearing -> hearing.segments()))
        .map(
            hearing ->
                new ProfileKey(
                    hearing.model(), Objects.requireNonNullElse(hearing.preset(), ""), ""))
        .orElse(new ProfileKey("", "", ""));
  }

  private Verdict attempt(
      Candidate toVerify,
      Language language,
      ProfileKey firstPass,
      AudioWindow window,
      Archive from,
      long deadline) {
    try {
      Searcher searcher = searchers.get();
      Verifier.DecodedWindow hearing = cache.getIfPresent(window);
      if (hearing == null && System.nanoTime() - deadline > 0) {
        return new Verdict(toVerify.score, Verdict.NO_TIME);
      }
      hearing =
          hearing == null
              ? runModel(window, toVerify.hit, language, from, searcher.verifier())
              : hearing;
      if (hearing == null) {
        return new Verdict(toVerify.score, Verdict.NO_AUDIO);
      }
      double operators = toVerify.hit.score() > 0 ? toVerify.score / toVerify.hit.score() : 1;
      return new Verdict(
          operators
              * searcher
                  .verifier()
                  .score(searcher.parse(toVerify.phrase), toVerify.hit, firstPass, hearing),
          null);
    } catch (InterruptedException e) {
      return new Verdict(toVerify.score, "the server is stopping");
    } catch (IOException | RuntimeException e) {
      LOG.warn("A hit could not be verified: {}", e.getMessage());
      String part = e instanceof IOException ? "the archive cannot be read" : "Whisper failed";
      return new Verdict(toVerify.score, part + "; the server's log says why");
    }
  }

  private Verifier.@Nullable DecodedWindow runModel(
      AudioWindow window, Hit hit, Language language, Archive from, Verifier verifier)
      throws IOException, InterruptedException {
    AudioWindow.Samples audio = window.read(from, hit);
    if (audio == null) {
      return null;
    }
    Verifier.DecodedWindow hearing =
        verifier.decode(language, window.stretch().start(), audio.samples());
    audioSeconds.increment(SpeechRecords.seconds(audio.samples().length));
    if (audio.isWhole()) {
      cache.put(window, hearing);
    }
    return hearing;
  }
}
