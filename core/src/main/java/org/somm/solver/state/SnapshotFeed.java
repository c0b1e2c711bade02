package org.somm.solver.state;

import org.jspecify.annotations.Nullable;
import org.somm.problem.Solution;
import org.somm.solver.Counts;
import org.somm.solver.Options;
import org.somm.solver.Snapshot;

/** Keeps the last state of a solve that can be resumed, and passes it on. */
final class SnapshotFeed {
  private final Options options;
  private final boolean publishes;
  private @Nullable Snapshot resumable;
  private long lastFetched = System.nanoTime();

  /** A later state than {@link #resumable}, whose point is still on a device. */
  private @Nullable Waiting waiting;

  private record Waiting(Snapshot.Stage stage, Estimate estimate, double parameter) {}

  /** Creates a feed, which keeps its snapshots to itself unless it {@code publishes}. */
  SnapshotFeed(Options options, boolean publishes) {
    this.options = options;
    this.publishes = publishes;
  }

  void resumeFrom(Snapshot snapshot) {
    resumable = snapshot;
  }

  /** Tells whether it is time to fetch a point from a device for the sake of a snapshot. */
  boolean isDue() {
    return publishes
        && 1e-9 * (double) (System.nanoTime() - lastFetched) >= options.snapshotInterval();
  }

  /** Takes the state after an iteration. */
  void advance(Snapshot state) {
    resumable = state;
    waiting = null;
    lastFetched = System.nanoTime();
    publish();
  }

  /** Notes a state that is fetched only if the solve pauses there. */
  void defer(Snapshot.Stage stage, Estimate estimate, double parameter) {
    waiting = new Waiting(stage, estimate, parameter);
  }

  boolean isWaiting() {
    return waiting != null;
  }

  /** Passes on the last iterate that can be resumed, with the present best point and counts. */
  void refresh(Solution best, Counts counts, int iterations, int start) {
    if (waiting != null && publishes && Double.isFinite(options.snapshotInterval())) {
      Solution point = waiting.estimate.point().get();
      advance(
          new Snapshot(waiting.stage, point, waiting.parameter, best, counts, iterations, start));
    } else if (resumable != null) {
      resumable =
          new Snapshot(
              resumable.stage(),
              resumable.point(),
              resumable.parameter(),
              best,
              counts,
              iterations,
              start);
      publish();
    }
    waiting = null;
  }

  private void publish() {
    if (publishes && resumable != null) {
      options.snapshots().accept(resumable);
    }
  }
}
