package io.earshot.speech.model;

import io.earshot.speech.lexicon.Lexicon;
import io.earshot.speech.lm.LanguageModel;
import io.earshot.speech.lm.SphinxTrie;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Everything that recognition needs. All threads may share it; each part loads on first use. */
public final class Model {
  private static final String FOLDER = "/edu/cmu/sphinx/models/en-us/";
  private static final Model BUNDLED = new Model();

  private final Lazy<Lexicon> lexicon =
      new Lazy<>(
          () ->
              Lexicon.read(
                  new StringReader(new String(read("cmudict-en-us.dict"), StandardCharsets.UTF_8)),
                  "cmudict-en-us.dict"));
  private final Lazy<LanguageModel> languageModel =
      new Lazy<>(() -> SphinxTrie.read(read("en-us.lm.bin"), "en-us.lm.bin"));

  private Model() {}

  /** CMU's general US English model, which comes with Earshot. */
  public static Model bundled() {
    return BUNDLED;
  }

  /** The pronouncing dictionary. */
  public Lexicon lexicon() {
    return lexicon.get();
  }

  /** The trigram model. */
  public LanguageModel languageModel() {
    return languageModel.get();
  }

  private static byte[] read(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(Model.class.getResourceAsStream(FOLDER + name))) {
      return in.readAllBytes();
    }
  }
}
