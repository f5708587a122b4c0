package io.earshot.alerts.delivery;

import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Records;
import io.earshot.query.Index;
import io.earshot.schemas.Delivery;
import io.earshot.schemas.RecordingEvent;
import io.earshot.schemas.RecordingHook;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The webhooks that hear of recordings. While it leads, this process has a sender for each. */
public final class RecordingHooks implements AutoCloseable {
  private final ConfigurationTopic configuration;
  private final HookSender.Shared shared;
  private final Map<RecordingHook, HookSender> senders = new HashMap<>();
  private boolean closed;

  /** {@code bodies} gives the JSON to post for an event. */
  public RecordingHooks(
      ConfigurationTopic configuration,
      Records records,
      Index index,
      Courier courier,
      Function<RecordingEvent, String> bodies) {
    this.configuration = configuration;
    shared =
        new HookSender.Shared(configuration.table(Delivery.class), records, index, courier, bodies);
  }

  public ConfigurationTopic.Table<RecordingHook> table() {
    return configuration.table(RecordingHook.class);
  }

  /** How far a webhook has come, and why it fails if it does. */
  public Delivery progress(RecordingHook hook) {
    return shared.progress(hook);
  }

  /** As {@link #progress(RecordingHook)}, for a process that sends to none. */
  public static Delivery progress(RecordingHook hook, ConfigurationTopic configuration) {
    return HookSender.progress(hook, configuration.table(Delivery.class));
  }

  /** Why a webhook fails, if it does. */
  public static @Nullable String failureOf(Delivery progress) {
    return progress.getStopped()
        ? "its server answered with status 410, so sending has stopped; remove it and add it again"
        : progress.getFailure();
  }

  /** Adds a webhook, or removes it for null. */
  public void set(String id, @Nullable RecordingHook hook) {
    table().remove(id);
    shared.deliveries().remove(HookSender.keyOf(id));
    if (hook != null) {
      table().put(id, hook);
    }
  }

  /** Starts and stops senders to match the webhooks. Call it about once a second. */
  public synchronized void reconcile(boolean isLeader) {
    List<RecordingHook> wanted = isLeader && !closed ? table().all() : List.of();
    for (RecordingHook hook : List.copyOf(senders.keySet())) {
      if (!wanted.contains(hook)) {
        Objects.requireNonNull(senders.remove(hook)).stop();
      }
    }
    wanted.forEach(hook -> senders.computeIfAbsent(hook, unseen -> new HookSender(hook, shared)));
  }

  @Override
  public synchronized void close() {
    closed = true;
    reconcile(false);
  }
}
