package io.earshot.server.recordings;

import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.RecordKeys;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.search.SearchRequest;
import java.util.List;
import java.util.Set;

/** The parameters that choose recordings: a search's filters, a state and the start of the id. */
final class ChoiceParameters {
  private static final List<String> FILTERS =
      List.of(
          "recording",
          "prefix",
          "state",
          "feed",
          "label",
          "without_label",
          "language",
          "channel",
          "from",
          "to");
  private static final Set<RecordingStatus.State> LISTED = RecordingStatus.State.notDeleted();

  private ChoiceParameters() {}

  static RecordingChoice of(Parameters parameters, Caller caller) {
    List<String> ids = parameters.all("recording");
    ids.forEach(id -> Problem.checked(() -> RecordKeys.checkId(id)));
    return new RecordingChoice(
        ids.isEmpty() ? null : Set.copyOf(ids),
        parameters.optional("prefix").orElse(""),
        parameters.optional("state").map(name -> Set.of(state(name))).orElse(LISTED),
        SearchRequest.filter(parameters, caller, false));
  }

  /** For a change, which must not reach every recording because a filter was left empty. */
  static RecordingChoice required(Parameters parameters, Caller caller) {
    boolean isNarrowed =
        FILTERS.stream()
                .flatMap(name -> parameters.all(name).stream())
                .anyMatch(value -> !value.isEmpty())
            || parameters.all("undated").contains("true");
    if (isNarrowed == parameters.choice("all", "false", "true").equals("true")) {
      throw new Problem(400, "choose the recordings either with filters or with all=true");
    }
    return of(parameters, caller);
  }

  private static RecordingStatus.State state(String name) {
    return LISTED.stream()
        .filter(state -> RecordingView.nameOf(state).equals(name))
        .findFirst()
        .orElseThrow(() -> new Problem(400, "state must be queued, indexing, indexed or failed"));
  }
}
