package io.earshot.query.verify;

import com.github.benmanes.caffeine.cache.Cache;
import io.earshot.archive.Archive;
import io.earshot.audio.encoding.AudioEncoder;
import io.earshot.catalog.RecordingStatus;
import io.earshot.detectors.examples.ExampleScorer;
import io.earshot.detectors.templates.Posteriorgram;
import io.earshot.schemas.Mark;
import io.earshot.schemas.MarkedSound;
import io.earshot.search.Hit;
import io.earshot.speech.Segment;
import io.earshot.speech.gaussian.GaussianModel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Rescores hits by comparing their archived audio with templates. */
public final class TemplatePass {
  private static final Logger LOG = LoggerFactory.getLogger(TemplatePass.class);
  private static final long CACHE_BYTES = 32L << 20;

  /** A hit makes a template only if its length lies between these limits. */
  private static final int MAX_SAMPLES = 5 * Segment.SAMPLE_RATE;

  private static final int MIN_SAMPLES = Segment.SAMPLE_RATE / 20;

  private record Cached(String model, Posteriorgram posteriorgram) {}

  /**
   * Computes a result from the posteriorgram around a hit, which starts at sample {@code first}.
   */
  public interface Reader<T> {
    /** An empty result keeps the hit's score. */
    Optional<T> read(ClipDecoders.Tools tools, Posteriorgram posteriorgram, long first);
  }

  private final @Nullable Archive archive;
  private final Supplier<GaussianModel> models;
  private final TemplateStore terms;
  private final ClipDecoders decoders;
  private final Cache<AudioWindow, Cached> cache =
      AudioWindow.cache(CACHE_BYTES, value -> Float.BYTES * value.posteriorgram.values().length);

  /** Without an archive, no term has templates. */
  public TemplatePass(
      @Nullable Archive archive,
      Supplier<GaussianModel> models,
      TemplateStore terms,
      ClipDecoders decoders) {
    this.archive = archive;
    this.models = models;
    this.terms = terms;
    this.decoders = decoders;
  }

  /** The keys of the terms for which a team has templates. */
  public Set<String> termsWithTemplates(Map<String, String> team) {
    return archive == null ? Set.of() : terms.all(models.get(), team);
  }

  /** Whether a team has templates for a phrase. */
  public boolean hasTemplatesFor(String phrase, Map<String, String> team) {
    return archive != null && terms.has(models.get(), phrase, team);
  }

  /** A team's marks that serve as templates, by term. */
  public Map<String, List<Mark>> marked(Map<String, String> team) {
    return terms.marked(team);
  }

  /**
   * A hit's score from a team's templates; empty to keep its own. Never completes exceptionally.
   */
  public CompletableFuture<Optional<Double>> rescore(
      String phrase, Map<String, String> team, Hit hit, RecordingStatus recording, long deadline) {
    return analyse(
        models.get(),
        hit,
        recording,
        deadline,
        (tools, posteriorgram, first) ->
            terms
                .of(phrase, team, tools)
                .map(
                    term ->
                        ExampleScorer.FILE
                            .of(tools.model())
                            .probability(term.features(hit, posteriorgram, first))));
  }

  /**
   * Applies the reader to a hit's posteriorgram. Empty if the audio is in another language than the
   * model's or not archived, or the work has not begun by the deadline, a {@link System#nanoTime}.
   * Never completes exceptionally.
   */
  public <T> CompletableFuture<Optional<T>> analyse(
      GaussianModel model, Hit hit, RecordingStatus recording, long deadline, Reader<T> reader) {
    if (!recording.isAllIn(model.language().tag())) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    AudioWindow window = windowOf(hit, recording);
    return decoders.with(
        model,
        tools -> {
          try {
            Posteriorgram posteriorgram =
                System.nanoTime() - deadline > 0 ? null : posteriorgram(window, hit, tools);
            return posteriorgram == null
                ? Optional.empty()
                : reader.read(tools, posteriorgram, window.stretch().start());
          } catch (InterruptedException e) {
            return Optional.empty();
          } catch (IOException | RuntimeException e) {
            LOG.warn("A hit could not be compared with templates: {}", e.getMessage());
            return Optional.empty();
          }
        });
  }

  /**
   * Cuts a hit's audio to serve as a mark's template; empty if it is in another language than the
   * model's, is not archived or is near an erasure.
   */
  public Optional<MarkedSound> cut(
      String phrase, Hit hit, RecordingStatus recording, Map<String, String> labels)
      throws IOException, InterruptedException {
    long length = hit.end() - hit.start();
    AudioWindow window = windowOf(hit, recording);
    AudioWindow.Samples audio =
        archive == null
                || !recording.isAllIn(models.get().language().tag())
                || length < MIN_SAMPLES
                || length > MAX_SAMPLES
                || !window.erased().isEmpty()
            ? null
            : window.read(archive, hit);
    return audio == null
        ? Optional.empty()
        : Optional.of(
            new MarkedSound(
                phrase,
                ByteBuffer.wrap(AudioEncoder.opus(audio.samples())),
                window.stretch().start(),
                hit.start(),
                hit.end(),
                labels));
  }

  private @Nullable Posteriorgram posteriorgram(
      AudioWindow window, Hit hit, ClipDecoders.Tools tools)
      throws IOException, InterruptedException {
    Cached known = cache.getIfPresent(window);
    if (known != null && known.model.equals(tools.model().id())) {
      return known.posteriorgram;
    }
    AudioWindow.Samples audio = archive == null ? null : window.read(archive, hit);
    if (audio == null) {
      return null;
    }
    Posteriorgram posteriorgram = tools.posteriorgram(audio.samples());
    if (audio.isWhole()) {
      cache.put(window, new Cached(tools.model().id(), posteriorgram));
    }
    return posteriorgram;
  }

  private static AudioWindow windowOf(Hit hit, RecordingStatus recording) {
    return AudioWindow.of(hit, ExampleScorer.windowOf(hit.start(), hit.end()), recording);
  }
}
