package io.earshot.server.rules;

import io.earshot.catalog.Filter;
import io.earshot.query.Counting;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing;
import io.earshot.schemas.SavedRule;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * Counts a saved rule once after the start, and throws the result away. That decodes the
 * recordings' statuses and has Java compile the search, which would take the first user three times
 * as long.
 */
public record RuleWarmUp(SavedRules rules) implements Runnable {
  private static final int MAX_WAIT_SECONDS = 600;
  private static final Listing RATES =
      new Listing(
          Listing.Order.SCORE,
          true,
          null,
          null,
          new Counting("agent", Counting.Interval.WEEK, "UTC"));

  @Override
  public void run() {
    try {
      SavedRule rule = rules.all().stream().findFirst().orElse(null);
      if (rule == null) {
        return;
      }
      for (int waited = 0; waited < MAX_WAIT_SECONDS && !rules.index().isComplete(); waited++) {
        TimeUnit.SECONDS.sleep(1);
      }
      rules
          .index()
          .search(
              new Search(
                  rule.getQuery(),
                  1,
                  rule.getMinScore(),
                  null,
                  Filter.NONE,
                  RATES,
                  false,
                  true,
                  Search.DEFAULT_MILLIS,
                  List.of(),
                  Map.of()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(RuleWarmUp.class).debug("No rule could be counted ahead", e);
    }
  }
}
