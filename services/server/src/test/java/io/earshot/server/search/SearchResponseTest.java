package io.earshot.server.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.catalog.AudioTotals;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.ResultCounts;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an answer says when the search did not see everything. */
class SearchResponseTest {
  @ParameterizedTest
  @CsvSource({
    "true,3,,time limit of 2.5 s",
    "false,2,,only 2 of the index's 3 partitions",
    "false,3,fr,speech in fr was not searched"
  })
  void saysWhyAndExportsNothing(
      boolean cutShort, int answered, @Nullable String language, String reason) throws IOException {
    var tally = new ResultCounts(7, true, List.of(), List.of());
    var found =
        new Found(
            List.of(),
            new AudioTotals(0, 0),
            tally,
            List.of(),
            cutShort,
            0,
            Stream.ofNullable(language).toList());
    var result = new Index.Result(found, 3, answered);

    JsonNode summary = Json.MAPPER.valueToTree(answer("json", result).summary());

    assertThat(summary.at("/coverage/complete").asBoolean(true)).isFalse();
    assertThat(summary.at("/coverage/reason").asText()).contains(reason);
    assertThat(summary.path("total_is_lower_bound").asBoolean()).isTrue();
    assertThatThrownBy(answer("csv", result)::requireEveryRow).hasMessageContaining("missing");
  }

  private static SearchResponse answer(String format, Index.Result result) {
    var caller = new Caller(null, Set.of(), Map.of(), () -> true);
    var parameters = new Parameters("q=a&max_seconds=2.5&format=" + format);
    return new SearchResponse(
        SearchRequest.of(parameters, caller), result, ScoreOrigins.NONE, List.of(), 0);
  }
}
