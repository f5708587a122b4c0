package io.earshot.server;

import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/** Hands unused memory back to the system, which a JVM with room to spare would never do. */
final class FreeMemory {
  private FreeMemory() {}

  /** A moment from now, when the caller's own references have gone too. */
  static void giveBackSoon() {
    Executor later = CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS);
    // Between the two, cleaners close the native sessions of the networks that were collected.
    CompletableFuture.runAsync(System::gc, later).thenRunAsync(FreeMemory::trimNative, later);
  }

  private static void trimNative() {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "systemTrimNativeHeap",
              null,
              null);
    } catch (JMException | JMRuntimeException e) {
      LoggerFactory.getLogger(FreeMemory.class).debug("This JVM cannot trim native memory", e);
    }
  }
}
