package io.earshot.pipeline;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.ConsumerGroups;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;

/**
 * Aborts the transactions of processes that have left their consumer group. Each would otherwise
 * block the partition's next owner, and every read-committed consumer, until it timed out a minute
 * later.
 */
record TransactionFencer(Admin admin, Cluster cluster) {
  private static final int TIMEOUT_SECONDS = 5;
  private static final long MIN_AGE_MILLIS = 3000;

  private static final String GROUP = "earshot-(?:features|decode|decode-live|index)";

  private static final String INSTANCE_AND_THREAD = "-[0-9a-f-]{36}-\\d+";

  void fenceDeparted() throws ExecutionException, InterruptedException, TimeoutException {
    // A stream thread's group.instance.id is also its transactional id.
    Pattern own =
        Pattern.compile("(" + Pattern.quote(cluster.prefix()) + GROUP + ")" + INSTANCE_AND_THREAD);
    var ongoing = new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
    List<String> ids =
        admin.listTransactions(ongoing).all().get(TIMEOUT_SECONDS, TimeUnit.SECONDS).stream()
            .map(TransactionListing::transactionalId)
            .filter(own.asMatchPredicate())
            .toList();
    // Brokers before 3.8 cannot list transactions by their age.
    for (var open :
        admin.describeTransactions(ids).all().get(TIMEOUT_SECONDS, TimeUnit.SECONDS).entrySet()) {
      String id = open.getKey();
      long now = System.currentTimeMillis();
      if (now - open.getValue().transactionStartTimeMs().orElse(now) > MIN_AGE_MILLIS
          && !ConsumerGroups.members(admin, own.matcher(id).replaceFirst("$1")).contains(id)) {
        admin.fenceProducers(List.of(id)).all().get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
      }
    }
  }
}
