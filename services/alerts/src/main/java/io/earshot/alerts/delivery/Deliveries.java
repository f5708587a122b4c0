package io.earshot.alerts.delivery;

import io.earshot.schemas.Destination;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Keeps a {@link DestinationSender} for each destination, while this process is the leader. */
public final class Deliveries implements AutoCloseable {
  private final DestinationSender.Shared shared;
  private final BooleanSupplier isLeader;
  private final Map<Destination, DestinationSender> senders = new HashMap<>();
  private boolean closed;

  public Deliveries(
      Destinations destinations,
      Courier courier,
      Composer composer,
      BooleanSupplier isLeader,
      MeterRegistry metrics) {
    this.isLeader = isLeader;
    shared = new DestinationSender.Shared(destinations, courier, composer, metrics);
    List.of("delivered", "failed", "abandoned")
        .forEach(outcome -> DestinationSender.attempts(metrics, outcome));
    Gauge.builder(
            "earshot.webhooks.failing",
            () ->
                destinations.deliveries().all().stream()
                    .filter(each -> each.getFailure() != null)
                    .count())
        .register(metrics);
  }

  /** Starts and stops senders to match the watchlists. Call it about once a second. */
  public synchronized void reconcile() {
    Set<Destination> wanted = new HashSet<>();
    if (!closed && isLeader.getAsBoolean()) {
      Destinations all = shared.destinations();
      all.lists().all().forEach(list -> wanted.addAll(all.of(list)));
    }
    for (Destination to : List.copyOf(senders.keySet())) {
      if (!wanted.contains(to) || Objects.requireNonNull(senders.get(to)).isStopped()) {
        Objects.requireNonNull(senders.remove(to)).stop();
      }
    }
    wanted.forEach(to -> senders.computeIfAbsent(to, unseen -> new DestinationSender(to, shared)));
  }

  @Override
  public synchronized void close() {
    closed = true;
    reconcile();
  }
}
