package io.earshot.ingest.feed.testing;

import io.earshot.ingest.feed.stream.RecordingSink;
import io.earshot.search.lattice.Place;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Notes recordings and gaps as a feed does, in seconds of {@link SimulatedTime}. */
public class NotingSink implements RecordingSink {
  /** A gap that has ended. */
  public record NotedGap(double start, double end, String reason) {}

  public final List<NotedGap> gaps = new ArrayList<>();
  public final List<Double> starts = new ArrayList<>();
  public double seconds;
  public double longest;
  public double end;

  private final int rate;
  private NotedGap open;

  public NotingSink(int rate) {
    this.rate = rate;
  }

  /** Is given the samples that are written, and the time of the first. */
  protected void heard(short[][] samples, double time) {}

  public void paused() {
    open = new NotedGap(open.start, 0, "paused");
  }

  @Override
  public void arrived(int samples, boolean isSilent) {}

  @Override
  public void begin(Instant time, int channels) {
    end = SimulatedTime.of(time);
    starts.add(end);
    resumed(end);
  }

  @Override
  public void write(short[][] samples, int patienceSeconds) {
    heard(samples, end);
    seconds += (double) samples[0].length / rate;
    end += (double) samples[0].length / rate;
    longest = Math.max(longest, end - starts.get(starts.size() - 1));
  }

  @Override
  public void end(short[][] last, String reason) {
    write(last, 0);
    if (reason != null) {
      lost(end, reason);
    }
  }

  @Override
  public void missed(Instant from, Instant to, String reason) {
    lost(SimulatedTime.of(from), reason);
    if (to != null) {
      resumed(SimulatedTime.of(to));
    }
  }

  @Override
  public boolean isRefused() {
    return false;
  }

  @Override
  public boolean knowsPlace() {
    return true;
  }

  @Override
  public Optional<Place> awaitPlace(Duration patience, BooleanSupplier isWanted) {
    return Optional.ofNullable(open)
        .map(gap -> new Place(SimulatedTime.at(gap.start), gap.reason.equals("paused")));
  }

  @Override
  public void throttle(double audio, BooleanSupplier isWanted) {}

  private void lost(double at, String reason) {
    open = open == null ? new NotedGap(at, 0, reason) : open;
  }

  private void resumed(double at) {
    if (open != null && at > open.start) {
      gaps.add(new NotedGap(open.start, at, open.reason));
    }
    open = null;
  }
}
