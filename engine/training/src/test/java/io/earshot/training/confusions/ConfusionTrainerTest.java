package io.earshot.training.confusions;

import static io.earshot.search.phone.Phones.code;
import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.index.Place;
import io.earshot.search.match.Confusions;
import io.earshot.search.phone.Phones;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.model.Model;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Utterance;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConfusionTrainerTest {
  @Test
  void learnsSubstitutionsDeletionsAndInsertions() {
    List<Word> heard =
        List.of(
            new Word("cap", "K AE P", 0, 10, 1),
            new Word("sill", "S IH L", 10, 20, 1),
            new Word("below", "B AH L OW", 20, 30, 1));
    Utterance said = new Utterance(0, 30, List.of("cat", "spill", "blow"));
    Decoded decoded =
        new Decoded(
            new Recording("r", Path.of("r"), List.of(said)),
            List.of(
                new Decoded.Heard(new Place("r", 0, 0, 0, 30), new Recognition(heard, List.of()))));

    Confusions trained =
        new ConfusionTrainer(Model.bundled()).train(Collections.nCopies(500, decoded));

    assertThat(trained.heardFor(code("T"))[code("P")]).isGreaterThan(0.9);
    assertThat(trained.heardFor(code("P"))[Phones.NONE]).isGreaterThan(0.9);
    assertThat(trained.heardFor(code("K"))[code("K")]).isGreaterThan(0.9);
    assertThat(trained.inserted(code("AH"))).isGreaterThan(100 * trained.inserted(code("IH")));
  }
}
