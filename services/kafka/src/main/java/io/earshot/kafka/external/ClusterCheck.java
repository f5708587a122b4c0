package io.earshot.kafka.external;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Records;
import io.earshot.kafka.StartException;
import io.earshot.kafka.Topics;
import io.earshot.schemas.ModelChoice;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;

/** Health checks of a cluster. Each returns what it found, or throws with the cause and the fix. */
public record ClusterCheck(Cluster cluster) {
  private static final int TIMEOUT_MILLIS = 5000;

  /** Connects to the brokers, and checks their version, and the topics' owner and settings. */
  public String brokers() throws IOException, InterruptedException {
    Map<String, Object> settings = cluster.clientSettings();
    settings.put("request.timeout.ms", TIMEOUT_MILLIS);
    settings.put("default.api.timeout.ms", TIMEOUT_MILLIS);
    try {
      Admin admin = Admin.create(settings);
      try {
        int brokers = admin.describeCluster().nodes().get().size();
        ExternalCluster.requireVersion(admin);
        new TopicClaims(admin, cluster).requireNoneForeign();
        List<String> faults = TopicAudit.faults(admin, cluster);
        if (!faults.isEmpty()) {
          throw new IOException(String.join("; ", faults));
        }
        return brokers + (brokers == 1 ? " broker at " : " brokers at ") + cluster.kafka();
      } finally {
        admin.close(Duration.ZERO);
      }
    } catch (StartException e) {
      throw new IOException(e.getMessage(), e);
    } catch (ExecutionException | KafkaException e) {
      throw new IOException(
          "%s does not answer (%s); check --kafka and --kafka-config"
              .formatted(
                  cluster.kafka(),
                  cluster.withoutSecrets(ExceptionUtils.getRootCause(e).getMessage())),
          e);
    }
  }

  /** Registers a schema, under a subject that can be nobody else's. */
  public String registry() throws IOException {
    try {
      new Records(cluster).write(Topics.MODEL_CHOICE, new ModelChoice());
      return cluster.schemaRegistry();
    } catch (KafkaException e) {
      throw new IOException(e.getMessage() + "; check --schema-registry", e);
    } catch (StartException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
