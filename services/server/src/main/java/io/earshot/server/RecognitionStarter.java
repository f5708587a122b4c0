package io.earshot.server;

import io.earshot.pipeline.Pipeline;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.HandlerType;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * Starts the features and decode stages of a command's own server only when they may have work, so
 * that a search of what is indexed does not pay for them.
 */
final class RecognitionStarter implements Routes {
  static final Duration INTERVAL = Duration.ofMillis(250);

  /** Some work shows in no lag, such as a channel that has stalled. */
  private static final Duration MAX_DELAY = Duration.ofSeconds(30);

  private final Pipeline pipeline;
  private final BooleanSupplier isAudioWaiting;
  private final long began = System.nanoTime();
  private volatile boolean hasSeenChange;

  RecognitionStarter(Pipeline pipeline, BooleanSupplier isAudioWaiting) {
    this.pipeline = pipeline;
    this.isAudioWaiting = isAudioWaiting;
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.before(
        context -> {
          if (!context.method().equals(HandlerType.GET)
              && !context.path().startsWith("/v1/search")) {
            hasSeenChange = true;
          }
        });
  }

  /** To be called at each {@link #INTERVAL}. */
  void check() {
    if (hasSeenChange
        || isAudioWaiting.getAsBoolean()
        || System.nanoTime() - began > MAX_DELAY.toNanos()) {
      pipeline.startRecognition();
    }
  }
}
