package org.somm.cli.checkpoint;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.somm.io.InputException;
import org.somm.linalg.Vectors;
import org.somm.solver.Options;
import org.somm.solver.Result;
import org.somm.solver.Snapshot;
import org.somm.solver.Status;

/**
 * Resumes a solve from a file, and keeps the file up to date. A thread of its own writes it, so a
 * signal is answered at once even while a factorisation has minutes to go.
 */
public final class Checkpointer {
  private static final long POLL_NANOSECONDS = 20_000_000;

  private final Path file;
  private final String fingerprint;
  private final double interval;
  private final Consumer<String> warning;
  private volatile Checkpoint latest;
  private volatile boolean solving;
  private volatile boolean cutShort;
  private @Nullable Checkpoint handled;
  private boolean failing;

  /**
   * Reads the file if it exists, and refuses it unless it has this fingerprint.
   *
   * @param interval the seconds between saves
   * @param warning told when the file cannot be written, which does not end the solve
   */
  public Checkpointer(Path file, String fingerprint, double interval, Consumer<String> warning)
      throws InputException {
    this.file = file;
    this.fingerprint = fingerprint;
    this.interval = interval;
    this.warning = warning;
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new InputException(file, 0, "a checkpoint must be a regular file");
    }
    handled = Files.exists(file) ? Checkpoint.read(file) : null;
    latest = handled == null ? new Checkpoint(fingerprint, null) : handled;
    if (!latest.fingerprint().equals(fingerprint)) {
      throw new InputException(
          file, 0, "this checkpoint belongs to another problem; name another file or delete it");
    }
  }

  /** Runs the solver from the stored state. However it ends, its last state is saved. */
  public <T> T solve(Options options, Function<Options, T> solver) {
    BooleanSupplier cancelled = options.cancelled();
    Options.Builder settings = options.toBuilder().resume(latest.state()).snapshots(this::keep);
    // A save then finds a state that is at most half an interval old, even on a device.
    settings.snapshotInterval(interval / 2);
    settings.cancelled(
        () -> {
          if (cancelled.getAsBoolean()) {
            cutShort = true;
          }
          return cutShort;
        });
    solving = true;
    Thread saver = new Thread(() -> saveWhenDue(cancelled), "somm-checkpoint");
    saver.setDaemon(true);
    saver.start();
    try {
      return solver.apply(settings.build());
    } finally {
      solving = false;
      save();
    }
  }

  /**
   * Returns the result to report. A sequence of solves that is stopped may offer an earlier one's
   * answer, but with a checkpoint the caller must learn that there is more to do.
   */
  public Result settle(Result result) {
    if (!cutShort || result.status() == Status.INTERRUPTED) {
      return result;
    }
    return result.described(
        Status.INTERRUPTED, "the solve was stopped on request", result.warnings());
  }

  /** The solver would refuse to resume from a point that is not finite. */
  private void keep(Snapshot state) {
    if (Stream.of(state.point(), state.best())
        .flatMap(point -> Stream.of(point.x(), point.slack(), point.multipliers()))
        .allMatch(values -> Vectors.firstNotFinite(values) < 0)) {
      latest = new Checkpoint(fingerprint, state);
    }
  }

  private void saveWhenDue(BooleanSupplier cancelled) {
    long last = System.nanoTime();
    while (solving) {
      if ((cancelled.getAsBoolean() || 1e-9 * (double) (System.nanoTime() - last) >= interval)
          && save()) {
        last = System.nanoTime();
      }
      LockSupport.parkNanos(POLL_NANOSECONDS);
    }
  }

  /** Returns false if there was nothing new. After a failure, the final save tries again. */
  @SuppressWarnings("ReferenceEquality") // Each iteration makes a new object.
  private synchronized boolean save() {
    Checkpoint next = latest;
    if (next == handled && (solving || !failing)) {
      return false;
    }
    handled = next;
    try {
      next.write(file);
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        warning.accept("the checkpoint is not up to date: " + e.getMessage());
      }
      failing = true;
    }
    return true;
  }
}
