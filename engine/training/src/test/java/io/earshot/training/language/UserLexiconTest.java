package io.earshot.training.language;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserLexiconTest {
  @TempDir private Path folder;

  private List<String> read(String text, Charset charset) throws IOException {
    return UserLexicon.read(Files.writeString(folder.resolve("words"), text, charset));
  }

  @Test
  void theFormsThatToolsAndSpreadsheetsSaveReadAlike() throws IOException {
    for (String text :
        List.of(
            "cat K AE T\ndog D AO G\n",
            ";;; a comment\r\ncat  K AE1 T # a pet\r\n\r\ndog\td ao1 g",
            "\ufeff\"cat\",\"K AE T\"\rdog;D;AO;G;;\r",
            "!SIL SIL\n<unk> SPN\nhush SIL\ncat 1.0 K AE T\ndog 0.5 D AO G\n")) {
      assertThat(read(text, UTF_8)).containsExactly("cat K AE T", "dog D AO G");
    }
    assertThat(read("cat K AE T\n", StandardCharsets.UTF_16)).containsExactly("cat K AE T");
  }

  @Test
  void phonesThatDifferOnlyByCaseStayApart() throws IOException {
    assertThat(read("bett b E t\nbeet b e t\n", UTF_8))
        .containsExactly("bett B E T", "beet B E_ T");
  }

  @Test
  void aLineWithoutPhonesIsNamed() {
    assertThatThrownBy(() -> read("cat K AE T\ndog\n", UTF_8))
        .hasMessageContaining("line 2 needs a word and");
    assertThatThrownBy(() -> read("\n", UTF_8)).hasMessageContaining("has no words");
  }
}
