package io.earshot.alerts.names;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.earshot.language.QueryParser;
import io.earshot.schemas.WatchedName;
import io.earshot.search.logic.Expression;
import io.earshot.speech.gaussian.GaussianModel;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ListFileTest {
  @Test
  void aNameIsSaidAsPeopleSayItWhateverSignsItHas() {
    var parser = new QueryParser(GaussianModel.bundled().languages().get(0));
    Map.of(
            "AT&T", "a t and t",
            "401(k)", "four oh one k",
            "E*TRADE", "e trade",
            "PROCTER AND GAMBLE", "procter and gamble",
            "3M", "three m",
            "Toys “R” Us®", "toys r us",
            "AC / DC / NOT", "ac dc not")
        .forEach(
            (name, said) -> {
              String query = Names.query(new WatchedName(name, List.of(), List.of(), Map.of()));
              assertThat(Expression.parse(query)).isInstanceOf(Expression.Phrase.class);
              assertThat(parser.parse(query))
                  .as(name)
                  .extracting(each -> String.join(" ", each.words()).replace(".", ""))
                  .contains(said);
            });
  }

  @Test
  void columnsAreKnownByTheirHeadingsUnderATitle() {
    ListFile file =
        read(
            "list.CSV",
            """
            Brands;;;
            Client;Brand name;Also known as;Sounds like (optional)
            Acme;Nguyen;;"win; /N UW Y EH N/"
            Acme;Apple;Apple, Inc., AAPL;-
            Globex;apple;;
            Globex;;x;
            ;IBM;;;stray
            """);

    assertThat(file.notes()).singleElement().asString().contains("row 2");
    assertThat(file.lines())
        .filteredOn(line -> line.fault() != null)
        .extracting(ListFile.Line::number)
        .containsExactly(6, 7);
    List<WatchedName> names =
        Names.merged(file.lines().stream().limit(3).map(ListFile.Line::name).toList());
    assertThat(names)
        .extracting(Names::query)
        .containsExactly(
            "\"Nguyen\" OR \"win\" OR \"/N UW Y EH N/\"",
            "\"Apple\" OR \"Apple, Inc.\" OR \"AAPL\"");
    assertThat(names.get(1).getLabels()).isEqualTo(Map.of("client", List.of("Acme", "Globex")));
  }

  @Test
  void oneColumnNeedsNoHeadingButSeveralDo() {
    assertThat(read("a.csv", "AT&T\n\"Smith, Jones\"\n#1 Bank\n").lines())
        .extracting(line -> line.name().getName())
        .containsExactly("AT&T", "Smith, Jones", "#1 Bank");
    assertThat(read("a.csv", ",AT&T\n,3M\n").lines())
        .extracting(line -> line.name().getName())
        .containsExactly("AT&T", "3M");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read("a.csv", "Nguyen,win\nIBM,big blue\n"))
        .withMessageContaining("none is headed Name");
  }

  @Test
  void plainTextStaysAListOfQueries() {
    assertThat(read("a.txt", "# people\nname\n\na AND b, c\n").lines())
        .containsExactly(
            new ListFile.Line(2, null, "name", null),
            new ListFile.Line(4, null, "a AND b, c", null));
  }

  private static ListFile read(String name, String text) {
    return ListFile.read(name, text.getBytes(UTF_8));
  }
}
