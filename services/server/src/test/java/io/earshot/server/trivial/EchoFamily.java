package io.earshot.server.trivial;

import io.earshot.language.Language;
import io.earshot.language.lexicon.Lexicon;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.ModelFamily;
import io.earshot.speech.model.ModelManifest;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/**
 * The least that a family of recognisers needs. Its models hear every word of their lexicon, in
 * alphabetical order, in whatever is said.
 */
public final class EchoFamily implements ModelFamily {
  private static final String LEXICON = "words.dict";
  private static final List<String> FILES = List.of(ModelManifest.FILE_NAME, LEXICON);

  /** Writes a model of this family. */
  public static SpeechModel write(Path folder, String name, String tag, String lexicon)
      throws IOException {
    Files.createDirectories(folder);
    Files.writeString(
        folder.resolve(ModelManifest.FILE_NAME),
        String.join("\n", "version = 1", "type = echo", "name = " + name, "language = " + tag));
    Files.writeString(folder.resolve(LEXICON), lexicon);
    return SpeechModels.open(folder);
  }

  @Override
  public String type() {
    return "echo";
  }

  @Override
  public SpeechModel open(ModelSource source) throws IOException {
    ModelManifest manifest = ModelManifest.of(source);
    Lexicon lexicon = Lexicon.read(new StringReader(source.text(LEXICON)), LEXICON);
    Language standard = GaussianModel.bundled().language();
    var language =
        new Language(
            manifest.language().orElseThrow(),
            () -> lexicon,
            standard::languageModel,
            standard::spelling);
    return new EchoModel(manifest.idOf(source, FILES), List.of(language), source, FILES);
  }

  private record EchoModel(
      String id, List<Language> languages, ModelSource source, List<String> files)
      implements SpeechModel {
    @Override
    public FrontEnd frontEnd() {
      return GaussianModel.bundled().frontEnd();
    }

    @Override
    public Recogniser newRecogniser(Preset preset, Language language) {
      Lexicon lexicon = language.lexicon();
      return segment -> {
        long length = (segment.ownedEnd() - segment.ownedStart()) / lexicon.words().size();
        List<Word> words = new ArrayList<>();
        for (String word : new TreeSet<>(lexicon.words())) {
          long start = segment.ownedStart() + length * words.size();
          long end = start + Math.min(length, Segment.SAMPLE_RATE / 2);
          words.add(new Word(word, lexicon.pronunciations(word).get(0), start, end, 1));
        }
        return new Recognition(words, List.of());
      };
    }
  }
}
