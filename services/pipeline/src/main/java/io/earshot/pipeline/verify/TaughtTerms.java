package io.earshot.pipeline.verify;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.detectors.Clip;
import io.earshot.detectors.examples.Likeness;
import io.earshot.detectors.examples.MarkedTerm;
import io.earshot.detectors.templates.Detectors;
import io.earshot.detectors.templates.Sounds;
import io.earshot.detectors.templates.Template;
import io.earshot.schemas.Mark;
import io.earshot.schemas.MarkedSound;
import io.earshot.speech.Segment;
import io.earshot.speech.lm.LanguageModel;
import io.earshot.speech.model.Model;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The terms that have templates: from marks, or else from the model. Any thread may use it. */
public final class TaughtTerms {
  private record Known(long version, Map<String, List<Mark>> marks) {}

  private record Cut(String model, Template template) {}

  private final Supplier<List<Mark>> marks;
  private final LongSupplier version;
  private volatile Known known = new Known(-1, Map.of());

  /** By the mark's identity, so a template goes when its mark does. */
  private final Cache<Mark, Cut> templates = Caffeine.newBuilder().weakKeys().softValues().build();

  /** {@code version} grows whenever the marks change. */
  public TaughtTerms(Supplier<List<Mark>> marks, LongSupplier version) {
    this.marks = marks;
    this.version = version;
  }

  /** The form in which phrases are compared. */
  public static String termOf(String phrase) {
    return Normalizer.normalize(phrase, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replace('’', '\'')
        .replaceAll("[\\s\"“”,;:!?]+", " ")
        .strip();
  }

  /** Those that marks have taught, each with the marks that have a sound. */
  public Map<String, List<Mark>> marked() {
    long now = version.getAsLong();
    Known last = known;
    if (last.version != now) {
      last =
          new Known(
              now,
              marks.get().stream()
                  .filter(mark -> mark.getSound() != null)
                  .collect(Collectors.groupingBy(mark -> termOf(mark.getSound().getPhrase()))));
      known = last;
    }
    return last.marks;
  }

  Set<String> all(Model model) {
    Set<String> all = new HashSet<>(marked().keySet());
    all.addAll(Detectors.of(model).byWord().keySet());
    return all;
  }

  boolean has(Model model, String phrase) {
    return marked().containsKey(termOf(phrase))
        || Detectors.of(model).byWord().containsKey(termOf(phrase));
  }

  /** What is known of a phrase, for a recording with these labels. */
  Optional<MarkedTerm> of(String phrase, Map<String, String> labels, Ears.Tools tools) {
    String term = termOf(phrase);
    Model model = tools.model();
    boolean isName =
        Stream.of(term.split(" "))
            .anyMatch(word -> model.languageModel().wordId(word) == LanguageModel.NONE);
    List<MarkedTerm.Marked> own =
        marked().getOrDefault(term, List.of()).stream()
            .filter(mark -> labels.entrySet().containsAll(mark.getSound().getLabels().entrySet()))
            .map(
                mark ->
                    new MarkedTerm.Marked(template(mark, tools), mark.getRight(), mark.getScore()))
            .toList();
    return own.isEmpty()
        ? Optional.ofNullable(Detectors.of(model).byWord().get(term))
            .map(detector -> MarkedTerm.of(detector, Likeness.FILE.of(model), isName))
        : Optional.of(MarkedTerm.of(own, isName));
  }

  private Template template(Mark mark, Ears.Tools tools) {
    Cut cut = templates.getIfPresent(mark);
    if (cut == null || !cut.model.equals(tools.model().id())) {
      MarkedSound sound = mark.getSound();
      byte[] opus = new byte[sound.getOpus().remaining()];
      sound.getOpus().duplicate().get(opus);
      try (AudioReader reader = AudioReader.open(new ByteArrayInputStream(opus), ChannelMode.MIX)) {
        Sounds all = tools.sounds(reader.readFirstChannel(Clip.MOST_SECONDS * Segment.SAMPLE_RATE));
        cut =
            new Cut(
                tools.model().id(),
                new Template(
                    Likeness.between(
                        all,
                        sound.getStart() - sound.getFirst(),
                        sound.getEnd() - sound.getFirst())));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      templates.put(mark, cut);
    }
    return cut.template;
  }
}
