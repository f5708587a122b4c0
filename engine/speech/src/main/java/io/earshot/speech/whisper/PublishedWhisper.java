package io.earshot.speech.whisper;

import io.earshot.speech.model.SpeechModels;
import io.earshot.speech.whisper.decoding.TokenTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The sizes of Whisper that Earshot knows by name, each pinned to a revision on Hugging Face. */
public enum PublishedWhisper {
  TINY(
      "169d4a4341b33bc18d8881c4b69c2e104e1cc0af",
      new Part(
          WhisperFolder.WEIGHTS,
          151_061_672,
          "7ebd0e69e78190ffe1438491fa05cc1f5c1aa3a4c4db3bc1723adbb551ea2395"),
      new Part(
          "config.json", 1983, "ffdccec4f3211f4c63310f2b7098f309fe70f3952cedc5e4d11e43f5b2379b98"),
      new Part(
          "generation_config.json",
          3747,
          "a5d5325911f16e74001a72fa13d6e208eee51548f994646de1f4b4cc8b35b512")),
  BASE(
      "e37978b90ca9030d5170a5c07aadb050351a65bb",
      new Part(
          WhisperFolder.WEIGHTS,
          290_403_936,
          "07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b"),
      new Part(
          "config.json", 1983, "a153c53883a6799b6f056b4a8d1a515c9926d03994682ba88a7616618d7da0c1"),
      new Part(
          "generation_config.json",
          3807,
          "444b3f636d2fff89dd9ecf549e2a085b61f7ff0fa0246d4628bac6a3b8cc9ba4")),
  SMALL(
      "973afd24965f72e36ca33b3055d56a652f456b4d",
      new Part(
          WhisperFolder.WEIGHTS,
          966_995_080,
          "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b"),
      new Part(
          "config.json", 1967, "e6a2b489da1b5aed65a8eb8d1e7466fa867ad5643a8bc138ba708bd56b2875c4"),
      new Part(
          "generation_config.json",
          3868,
          "71565b8ef50d0bf7a1193ed4bbed195b94e70c18894d81bba2f1233dcec3ab53"));

  /** The tags of their languages, English first. They are known before a model is fetched. */
  static final List<String> LANGUAGES =
      List.of(
          ("en af am ar as az ba be bg bn bo br bs ca cs cy da de el es et eu fa fi fo fr gl gu "
                  + "ha haw he hi hr ht hu hy id is it ja jv ka kk km kn ko la lb ln lo lt lv mg mi mk ml "
                  + "mn mr ms mt my ne nl nn no oc pa pl ps pt ro ru sa sd si sk sl sn so sq sr su sv sw "
                  + "ta te tg th tk tl tr tt uk ur uz vi yi yo zh")
              .split(" "));

  /** A published file. */
  public record Part(String name, long size, String sha256) {}

  private final String revision;
  private final Part weights;
  private final Part config;
  private final Part generation;

  PublishedWhisper(String revision, Part weights, Part config, Part generation) {
    this.revision = revision;
    this.weights = weights;
    this.config = config;
    this.generation = generation;
  }

  /** The one with this id or repository. */
  public static Optional<PublishedWhisper> named(String name) {
    return Stream.of(values())
        .filter(each -> name.equals(each.id()) || name.equals(each.repository()))
        .findFirst();
  }

  /** Those that the built-in model with this id is made of; none for another id. */
  public static List<PublishedWhisper> partsOf(String id) {
    return SpeechModels.named(id).stream()
        .flatMap(model -> model.parts().stream())
        .flatMap(part -> named(part.id()).stream())
        .toList();
  }

  /** Its name in commands and transcripts. */
  public String id() {
    return "whisper-" + name().toLowerCase(Locale.ROOT);
  }

  public String repository() {
    return "openai/" + id();
  }

  public String revision() {
    return revision;
  }

  /** The files that it is installed from, the largest last. */
  public List<Part> parts() {
    var tokens =
        new Part(
            TokenTable.FILE,
            835_550,
            "8f680bba319e01a653d2e8a5dbc17a9157179e0576e6ce74ce0c06356c6e24f9");
    return List.of(config, generation, tokens, weights);
  }

  /** Where it is installed, or would be. */
  public Path folder() {
    return WhisperFolder.home().resolve(id());
  }

  /** The model, whether or not it is installed. */
  public WhisperModel model() {
    return WhisperModel.of(this);
  }
}
