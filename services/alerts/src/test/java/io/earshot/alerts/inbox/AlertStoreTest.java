package io.earshot.alerts.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertFacts;
import io.earshot.schemas.AlertOutcome;
import io.earshot.schemas.AlertState;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AlertStoreTest {
  private static final AlertState HANDLED =
      new AlertState("handled", "sent", Instant.EPOCH, null, false);

  private final AlertStore store = new AlertStore();

  @Test
  void aLaterRecordReplacesTheContentAndKeepsTheStateAndTheNote() throws InterruptedException {
    store.applyState("a", HANDLED);
    add("a", "a draft of [acne]");
    add("b", "[acme] again");
    add("a", "The final words of [Acme].");

    assertThat(ids()).containsExactly("a", "b");
    StoredAlert replaced = store.get("a").orElseThrow();
    assertThat(replaced.alert().getText()).startsWith("The final");
    assertThat(replaced.review()).isEqualTo(HANDLED);
    assertThat(store.read(0, Duration.ZERO).alerts())
        .extracting(StoredAlert::offset)
        .containsExactly(1L, 2L);
    assertThat(store.staleStates(Instant.now())).isEmpty();
  }

  @Test
  void whatIsDeletedOrExpiredGoesAndItsNoteIsToBeDeleted() throws InterruptedException {
    List.of("a", "b", "c", "d").forEach(id -> add(id, "[acme]"));
    store.applyState("c", HANDLED);

    store.apply(store.end(), "c", null);
    store.apply(2, "c", alert("c", "[acme] is read a second time"));
    store.tidy(1);

    assertThat(ids()).containsExactly("d", "b");
    assertThat(store.read(2, Duration.ZERO).alerts()).containsExactly(store.get("d").orElseThrow());
    assertThat(store.staleStates(Instant.now())).containsExactly("c");
    store.applyState("c", null);
    assertThat(store.staleStates(Instant.now())).isEmpty();
  }

  @Test
  void airingsOfTheSameWordsAreGroupedThoughCutAndMisheard() {
    add("first", "For the best deals in town, come to [Acme] this weekend and save.");
    add("other", "Shares in [Acme] fell sharply this morning, after the news.");
    add("cut", "come to [acme] this weekend and");
    add("misheard", "For the best meals in town come to [Acne], this weekend and safe.");
    add("short", "to [Acme] this");
    add("swapped", "This weekend and save, [Acme] for the best deals in town come to.");

    assertThat(store.find(each -> each.group().equals("first")).alerts())
        .extracting(each -> each.alert().getId())
        .containsExactly("misheard", "cut", "first");
    assertThat(store.find(each -> true).alerts().stream().map(StoredAlert::groupNumber).distinct())
        .hasSize(4);
  }

  @Test
  void aQuoteShowsTheNameInPlaceOfWhatWasHeard() {
    assertThat(AlertQuote.of(alert("a", "We asked [“acne's,”] boss.")))
        .isEqualTo(new AlertQuote("We asked “", "Acme", "'s,” boss."));
    assertThat(AlertQuote.of(alert("a", "we asked [ack me] why")))
        .hasToString("…we asked Acme why…");
    assertThat(AlertQuote.of(Alert.newBuilder(alert("a", "[old] one")).setMatchEnd(0).build()))
        .hasToString("old one");
  }

  @Test
  void aDraftIsGroupedByItsTextAndAWithdrawalOutranksWhatCameBeforeIt() {
    String advert = "For the best deals in town, come to [Acme] this weekend and save.";
    add("first", advert);
    store.applyOutcome("early", new AlertOutcome("early", alert("early", advert)));
    for (String id : List.of("early", "late", "false")) {
      store.apply(
          store.end(), id, Alert.newBuilder(alert(id, "calm two [acne]")).setDraft(true).build());
    }
    store.applyState("false", HANDLED);
    store.applyOutcome("false", new AlertOutcome("false", null));
    store.applyOutcome("late", new AlertOutcome("late", null));
    store.applyOutcome("late", new AlertOutcome("late", alert("late", advert)));

    assertThat(store.find(each -> each.group().equals("first") && !each.isDismissed()).alerts())
        .extracting(each -> each.alert().getId())
        .containsExactly("late", "early", "first");
    assertThat(store.get("false").orElseThrow().state()).isEqualTo("dismissed");
    store.applyState("false", new AlertState("new", null, Instant.EPOCH, null, true));
    assertThat(store.get("false").orElseThrow().state()).isEqualTo("new");
  }

  @Test
  void anAlertThatWasNoDraftCanBeWithdrawnAndRestoredAgainAndAgain() {
    store.applyOutcome("call", new AlertOutcome("call", null));
    add("call", "[refund]");
    for (int round = 0; round < 2; round++) {
      assertThat(store.get("call").orElseThrow().state()).isEqualTo("dismissed");
      store.applyOutcome("call", new AlertOutcome("call", alert("call", "[refund]")));
      assertThat(store.get("call").orElseThrow().state()).isEqualTo("new");
      store.applyOutcome("call", new AlertOutcome("call", null));
    }
  }

  @Test
  void aRecordingsNewDateAndLabelsReachItsAlertsWhicheverIsReadFirst() {
    Instant date = Instant.parse("2026-03-01T09:00:00Z");
    add("before", "[acme]");
    store.applyFacts("radio", new AlertFacts("radio", 0L, date, Map.of("client", "b")));
    add("after", "[acme]");
    store.apply(
        store.end(), "other", Alert.newBuilder(alert("other", "[acme]")).setGeneration(1).build());

    assertThat(
            store
                .find(
                    each ->
                        each.time() == date.toEpochMilli()
                            && each.hasLabels(Map.of("client", List.of("b"))))
                .alerts())
        .extracting(each -> each.alert().getId())
        .containsExactly("after", "before");
    store.applyFacts("radio", new AlertFacts("radio", 0L, null, Map.of()));
    assertThat(store.get("before").orElseThrow().time()).isEqualTo(StoredAlert.NO_TIME);
  }

  private void add(String id, String text) {
    store.apply(store.end(), id, alert(id, text));
  }

  private List<String> ids() {
    return store.find(each -> true).alerts().stream().map(each -> each.alert().getId()).toList();
  }

  /** The match is in square brackets. */
  private static Alert alert(String id, String text) {
    return Alert.newBuilder()
        .setId(id)
        .setWatchlist("brands")
        .setQuery("\"Acme\"")
        .setName("Acme")
        .setRecording("radio")
        .setGeneration(0)
        .setChannel(1)
        .setStart(0)
        .setEnd(1)
        .setScore(1)
        .setText(text.replaceAll("[\\[\\]]", ""))
        .setMatchStart(text.indexOf('['))
        .setMatchEnd(text.indexOf(']') - 1)
        .setRaisedAt(Instant.EPOCH)
        .build();
  }
}
