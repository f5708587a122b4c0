package io.earshot.kafka.embedded;

import java.nio.file.Path;
import org.apache.kafka.common.utils.internals.Exit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Kafka ends the whole process when it cannot write, with status 1 and only a line in its own log.
 */
final class BrokerHalt {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerHalt.class);

  /** Status 1 would mean that a search had no hits. */
  private static final int ERROR_STATUS = 2;

  private BrokerHalt() {}

  /** From now on, the process says why it ends. */
  static void explain(Path logs) {
    Exit.Procedure halt =
        (status, message) -> {
          LOG.error(
              "The embedded Kafka broker has stopped, as it cannot write to {}, where {} MB are free; free some space or mend the disk, and start again",
              logs,
              logs.toFile().getUsableSpace() / 1_000_000);
          Runtime.getRuntime().halt(ERROR_STATUS);
        };
    Exit.setHaltProcedure(halt);
    Exit.setExitProcedure(halt);
  }
}
