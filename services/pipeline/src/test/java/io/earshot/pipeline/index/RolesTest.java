package io.earshot.pipeline.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingFacts;
import io.earshot.kafka.Topics;
import io.earshot.query.Counting;
import io.earshot.query.IndexPartition;
import io.earshot.query.Listing;
import io.earshot.query.ResultCounts;
import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertOutcome;
import io.earshot.schemas.RecordingRecord;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Rules with BY, while a call's roles are unknown, wrong and right. */
class RolesTest extends IndexStageFixture {
  private long revision;

  @Test
  void alertsFollowTheRoles() {
    watch("NOT welcome BY/agent FIRST/30", "refund BY/agent", "refund BY/customer");
    call();
    assertThat(rig.take(Topics.ALERTS, Alert.class)).isEmpty();

    giveRoles("customer", "agent");
    List<Alert> wrong = rig.take(Topics.ALERTS, Alert.class);
    assertThat(wrong)
        .extracting(Alert::getQuery, Alert::getAbsent)
        .containsExactly(
            tuple("NOT welcome BY/agent FIRST/30", true), tuple("refund BY/agent", false));
    giveRoles("customer", "agent");
    assertThat(outcomes()).isEmpty();

    giveRoles("agent", "customer");
    List<Alert> right = rig.take(Topics.ALERTS, Alert.class);
    assertThat(right).extracting(Alert::getQuery).containsExactly("refund BY/customer");
    assertThat(outcomes())
        .isEqualTo(Map.of(wrong.get(0).getId(), false, wrong.get(1).getId(), false));

    giveRoles("customer", "agent");
    assertThat(rig.take(Topics.ALERTS, Alert.class)).isEmpty();
    assertThat(outcomes())
        .isEqualTo(
            Map.of(
                wrong.get(0).getId(),
                true,
                wrong.get(1).getId(),
                true,
                right.get(0).getId(),
                false));
  }

  @Test
  void aCallThatIsNotWhollyIndexedDoesNotLowerARate() {
    List.of(opened(1, 2), opened(2, 2), said(1, 0, 0, "welcome"), said(2, 0, 0, "refund"))
        .forEach(this::send);
    giveRoles("agent", "customer");

    assertThat(rate("welcome BY/agent")).isEqualTo("1 of 1, 0 undecided");
    assertThat(rate("goodbye BY/agent")).isEqualTo("0 of 1, 1 undecided");
    assertThat(rate("goodbye NOT elephant")).isEqualTo("0 of 1, 1 undecided");
    assertThat(rate("goodbye NOT welcome")).isEqualTo("0 of 1, 0 undecided");
    assertThat(rate("goodbye FIRST/5")).isEqualTo("0 of 1, 0 undecided");

    List.of(closed(1, 1), closed(2, 1)).forEach(this::send);
    assertThat(rate("goodbye BY/agent")).isEqualTo("0 of 1, 0 undecided");
  }

  @Test
  void aNearMissIsUndecidedAndRaisesNoAlert() {
    watch("NOT welkom BY/agent", "NOT elephant BY/agent");
    call();
    giveRoles("agent", "customer");

    assertThat(find("welkom", 0.05)).singleElement().matches(hit -> hit.score() < 0.5);
    assertThat(rate("NOT welkom BY/agent")).isEqualTo("0 of 1, 1 undecided");
    assertThat(rate("NOT elephant BY/agent")).isEqualTo("1 of 1, 0 undecided");
    assertThat(rig.take(Topics.ALERTS, Alert.class))
        .extracting(Alert::getQuery)
        .containsExactly("NOT elephant BY/agent");
  }

  private void call() {
    List.of(
            opened(1, 2),
            opened(2, 2),
            said(1, 0, 0, "welcome"),
            said(2, 0, 0, "refund"),
            closed(1, 1),
            closed(2, 1))
        .forEach(this::send);
  }

  private void giveRoles(String... roles) {
    var facts = new RecordingFacts(null, Map.of(), List.of(roles));
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, facts.asRevision(++revision)));
  }

  /** By the alert's id, whether it holds. */
  private Map<String, Boolean> outcomes() {
    return rig.take(Topics.ALERT_OUTCOMES, AlertOutcome.class).stream()
        .collect(Collectors.toMap(AlertOutcome::getId, each -> each.getConfirmed() != null));
  }

  private String rate(String query) {
    var listing =
        new Listing(Listing.Order.SCORE, true, null, null, new Counting("agent", null, "UTC"));
    var search =
        new IndexPartition.Search(
            query,
            1,
            0.5,
            null,
            Filter.NONE,
            listing,
            false,
            true,
            IndexPartition.Search.DEFAULT_MILLIS,
            List.of(),
            null);
    ResultCounts.Cell cell = index.search(search).tally().cells().get(0);
    return "%d of %d, %d undecided".formatted(cell.count(), cell.of(), cell.undecided());
  }
}
