package io.earshot.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.earshot.language.Language;
import io.earshot.language.QueryException;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.index.SearchScope;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.match.TopMatches;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.transcript.TranscriptNormaliser;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Searches of text as Whisper writes it. A space or a bar parts its tokens. */
class WrittenTextTest {
  private static final Searcher SEARCHER = new Searcher(GaussianModel.bundled());
  private static final int LETTER_SAMPLES = 1200;

  private final MemoryStore store = new MemoryStore();
  private long end;

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      textBlock =
          """
          en # $4.5 billion # $4.5 billion; 4.5 billion dollars; four point five billion; $4.5bn
          en # 4.5 billion dollars # $4.5 billion; four point five billion dollars
          en # COVID-19 # covid-19; COVID 19; covid19; covid nineteen
          en # Covid nineteen # COVID-19
          en # 2024 # 2024; twenty twenty four; two thousand twenty-four; two thousand and twenty four
          en # in 2005 # in two thousand and five; in twenty oh five
          en # twenty twenty-four # 2024
          en # two thousand and twenty four # 2024
          en # 1,500 # 1500; fifteen hundred; one thousand five hundred
          en # $250 # two hundred and fifty dollars; 250 dollars; $250
          en # 100 people # a hundred people; one hundred people
          en # $5.50 # five fifty; five dollars fifty; five dollars and fifty cents; 5.50
          en # 0.25 # point two five; zero point twenty five; .25
          en # Dr. Patel # doctor Patel; Dr Patel
          en # Doctor Patel # Dr. Patel
          en # Mulholland Dr. # Mulholland Drive
          en # Baker St. # Baker Street
          en # Mr. Brown # mister Brown; Mr Brown
          en # Mrs. Brown # missus Brown; Mrs Brown
          en # OK # okay; ok; O.K.
          en # okay # OK; O.K.
          en # O.K. # okay; OK
          en # 10:30 # ten thirty; 10:30; 10.30
          en # 10.30 # ten thirty; 10:30
          en # 10:00 a.m. # 10 am; ten o'clock; 10am
          en # 9 PM # 9 p.m.; nine pm
          en # 3rd # third; 3rd
          en # third # 3rd
          en # March 3 # March 3rd; March third
          en # March 21st # March 21; march twenty first
          en # 50% # fifty percent; 50 percent; 50 per cent; 50%
          en # 50 percent # 50%
          en # U.S. # US; U.S.; u s
          en # US # U.S.; US
          en # US economy # U.S. economy; us economy
          en # FBI # F.B.I.; fbi
          en # F.B.I. # FBI
          en # 555-1234 # 5551234; 555 1234; five five five one two three four
          en # 5551234 # 555-1234; 555 1234
          en # 555 1234 # 555-1234; 5551234
          en # 1-800-555-0199 # 18005550199; 800-555-0199; one eight hundred five five five oh one nine nine
          en # (415) 555-2671 # 415-555-2671; 4155552671
          en # 4, 7, 1, 9 # 4719; four seven one nine
          en # 4719 # four seven one nine; 4 7 1 9
          en # e-mail # email
          de # 21 # einundzwanzig; 21
          de # einundzwanzig # 21
          de # 1.000,5 # eintausend Komma fünf; 1000,5; 1.000,5
          de # 1989 # neunzehnhundertneunundachtzig; 1989
          de # 100 Leute # hundert Leute; einhundert Leute
          de # 3. Oktober # dritten Oktober; 3. Oktober
          de # 50 % # fünfzig Prozent; 50%
          de # 20 Euro # 20 €; €20; zwanzig Euro
          de # Müller # MULLER; Mueller; müller
          de # Straße # strasse
          de # Bundeskanzleramt # Bundes Kanzleramt; Bundeskanzler-Amt
          de # Klima Konferenz # Klimakonferenz
          fr # l'Élysée # elysee; l’Élysée
          fr # 10 000 # dix mille; 10000; 10 000
          fr # quatre-vingt-dix # 90
          fr # 1er mai # premier mai
          fr # 3,14 # trois virgule quatorze
          es # 200 personas # doscientas personas; 200 personas
          es # $30 # treinta dólares
          es # 4719 # cuatro siete uno nueve
          es # extensión # extension
          tr # İstanbul'da # istanbul; ISTANBUL
          el # Αθήνας # ΑΘΗΝΑΣ
          ru # 20 человек # двадцать человек; двадцати человек
          ru # Ёлка # елка
          ar # مُحَمَّد ٢١ # محمد 21
          hi # भारत सरकार # भारत; सरकार
          ko # 서울에서 # 서울
          yo # 21 # 21
          zh # 我们|明天去|北京大|学 # 北京大学; 天去北; 京; 我們
          zh # 20|24|年 # 2024年; 二零二四年
          zh # 二十一|个人 # 21个
          ja # 東|京タ|ワーに|行く # 東京タワー; ワーに行
          th # กรุงเ|ทพมห|านคร # กรุงเทพ; มหานคร
          lo # ວຽງ|ຈັນ # ວຽງຈັນ
          """)
  void findsWhatIsWrittenInAnotherWay(String tag, String text, String queries) {
    add(tag, tag.equals("en") ? "Well, about " + text + " then." : text);

    assertThat(queries.split("; "))
        .allSatisfy(query -> assertThat(best(query)).as(query).isGreaterThan(0.5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          en # Ask the doctor now. # drive
          en # He was a saint then. # street
          en # Give us a call. # U.S.
          en # It was 2025 then. # two thousand twenty six
          de # Es waren 21 Leute. # zweiundvierzig
          hi # काम # कम
          zh # 我们|明天去|北京 # 南京
          """)
  void doesNotTakeOneWordForAnother(String tag, String text, String query) {
    add(tag, text);

    assertThat(best(query)).isLessThan(0.5);
  }

  @ParameterizedTest
  @CsvSource({
    "de, Bundesregierung, Bundesregiering",
    "es, Guadalajara, Guadalahara",
    "fi, Kilpisjärvi, Kilpisjarve",
    "ru, правительство, провительство"
  })
  void aMissOfOneLetterScoresLower(String tag, String word, String missed) {
    add(tag, word);

    assertThat(best(word)).isGreaterThan(0.9);
    assertThat(best(missed)).isStrictlyBetween(0.01, best(word));
  }

  @Test
  void aNameIsFoundInEachLanguageByASearchAndByAWatchlist() {
    List<Place> places =
        List.of(
            add("en", "We met Angela Merkel."),
            add("de", "Frau Merkel kam."),
            add("es", "Habló con Merkel."));
    StandingQueries watched =
        SEARCHER.watch(List.of(new StandingQueries.StandingQuery(SEARCHER.parse("merkel"), 0.5)));

    assertThat(search("merkel"))
        .extracting(Hit::language, Hit::text)
        .containsExactlyInAnyOrder(
            tuple("en", "We met Angela Merkel."),
            tuple("de", "Frau Merkel kam."),
            tuple("es", "Habló con Merkel."));
    assertThat(places).allMatch(place -> !watched.match(store, place).isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          en # Hello. So then Dr. Lee paid $4.5 billion for the U.S. arm, or so we heard. Why? # paid # So then Dr. Lee paid $4.5 billion for the U.S. arm, or so we heard.
          en # one two three four five six harbor one two three four five six # harbor # two three four five six harbor one two three four five
          zh # 你好|。|我们|买了|iPhone|手机|。|再见 # 手机 # 我们买了iPhone手机。
          ja # はい。東京タワーに行きます。いいえ。 # タワー # 東京タワーに行きます。
          """)
  void aQuoteIsItsSentence(String tag, String text, String query, String quote) {
    add(tag, text);

    assertThat(search(query)).extracting(Hit::text).containsExactly(quote);
  }

  @Test
  void aQuoteFollowsItsSentenceIntoOtherSegmentsWithinALimit() {
    add("en", "Hello. We sailed");
    add("en", "into the Boston harbor and");
    add("en", "went ashore. Then," + " and on".repeat(40) + " to the river" + " and on".repeat(40));

    assertThat(search("harbor"))
        .extracting(Hit::text)
        .containsExactly("We sailed into the Boston harbor and went ashore.");
    assertThat(search("river").get(0).text()).contains("river").hasSizeBetween(200, 250);
  }

  @Test
  void aSearchMayKeepToOneLanguageOfARecording() {
    add("en", "We met Merkel.");
    add("de", "Frau Merkel kam.");
    Query query = SEARCHER.parse("merkel");
    var found = new TopMatches(9, 0.5);

    List<String> quotes =
        SEARCHER.read(
            store,
            SearchScope.EVERYTHING,
            index -> {
              query.find(index, "de"::equals, found, () -> false);
              return found.matches().stream().map(match -> query.hit(match, false).text()).toList();
            });

    assertThat(quotes).containsExactly("Frau Merkel kam.");
  }

  @Test
  void aSignWithoutASoundIsRefusedInAnyScript() {
    assertThatThrownBy(() -> SEARCHER.parse("東京*")).isInstanceOf(QueryException.class);
  }

  @Test
  void wordsOfAnotherProgramAreIndexedByTheirLettersWhateverTheirPhones() {
    Language french = Language.byLetters("fr");
    var word = new Word("L'École", "l e k ɔ l", 0, 8000, 1);
    new IndexWriter(store)
        .add(
            new Place("r", 1, 1, 0, 8000),
            new ProfileKey("other", "", french.key()),
            french,
            new Recognition(List.of(word), List.of()));

    assertThat(search("ecole")).extracting(Hit::text).containsExactly("L'École");
  }

  private Place add(String tag, String text) {
    Language language = tag.equals("en") ? Speech.ENGLISH : Language.byLetters(tag);
    var normaliser = new TranscriptNormaliser(language);
    long start = end;
    List<Passage> tokens = new ArrayList<>();
    for (String token : text.split("[ |]", -1)) {
      long first = end;
      for (Word word : normaliser.say(new Passage(0, 0, token, 1))) {
        end += (long) LETTER_SAMPLES * word.phones().split(" ", -1).length;
      }
      tokens.add(new Passage(first, end, token, 0.95f));
    }
    var place = new Place("r", 1, 1, start, end);
    new IndexWriter(store)
        .add(
            place,
            new ProfileKey("m", "", language.key()),
            language,
            new Recognition(normaliser.say(tokens), List.of()));
    return place;
  }

  private List<Hit> search(String query) {
    return SEARCHER.search(SEARCHER.parse(query), store, new SearchOptions(9, 0.5));
  }

  private double best(String query) {
    return SEARCHER.search(SEARCHER.parse(query), store, new SearchOptions(1, 0)).stream()
        .mapToDouble(Hit::score)
        .max()
        .orElse(0);
  }
}
