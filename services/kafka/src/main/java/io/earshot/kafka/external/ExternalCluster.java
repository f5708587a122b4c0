package io.earshot.kafka.external;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.StartException;
import io.earshot.kafka.Topics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A cluster that others run and use, made ready for Earshot.
 *
 * @param cluster with the settings for new topics that its rules allow
 */
public record ExternalCluster(Cluster cluster, Topics topics) {
  private static final Logger LOG = LoggerFactory.getLogger(ExternalCluster.class);

  /**
   * Checks the brokers, and creates the topics that are missing.
   *
   * @throws StartException before anything is changed, if a topic of Earshot's name is another's
   */
  public static ExternalCluster prepare(
      Admin admin, Cluster given, int recordingPartitions, int decodePartitions)
      throws InterruptedException {
    requireVersion(admin);
    var claims = new TopicClaims(admin, given);
    try {
      claims.requireNoneForeign();
      Cluster cluster = given.withLogSettings(TopicLimits.allowed(admin, given));
      Topics.prepareDirectory(admin, cluster);
      claims.claimMissing();
      Topics topics = Topics.prepare(admin, cluster, recordingPartitions, decodePartitions);
      Map<String, Uuid> ids = claims.claimAll();
      audit(admin, cluster);
      return new ExternalCluster(cluster, new Topics(topics.partitions(), ids));
    } catch (ExecutionException e) {
      throw Topics.refusal(e);
    }
  }

  /** Kafka has no request for its version, so this makes the newest request that Earshot needs. */
  static void requireVersion(Admin admin) throws InterruptedException {
    try {
      admin
          .listTransactions(
              new ListTransactionsOptions()
                  .filterStates(List.of(TransactionState.ONGOING))
                  .timeoutMs(5000))
          .all()
          .get();
    } catch (ExecutionException e) {
      if (ExceptionUtils.indexOfType(e, UnsupportedVersionException.class) >= 0) {
        throw new StartException(
            "a broker is older than Kafka 3.0, as it cannot list transactions; upgrade the cluster",
            e);
      }
      LOG.debug("The brokers' version could not be checked", e);
    }
  }

  private static void audit(Admin admin, Cluster cluster) throws InterruptedException {
    try {
      TopicAudit.faults(admin, cluster).forEach(fault -> LOG.warn("{}", fault));
    } catch (ExecutionException e) {
      LOG.warn("The topics' settings could not be checked: {}", e.getMessage());
    }
  }
}
