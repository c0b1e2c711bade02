package org.somm.solver.state;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.dense.Backend;
import org.somm.problem.ConicProgram;
import org.somm.problem.Problem;
import org.somm.problem.Solution;
import org.somm.solver.Counts;
import org.somm.solver.Iteration;
import org.somm.solver.Options;
import org.somm.solver.Phase;
import org.somm.solver.Residuals;
import org.somm.solver.Result;
import org.somm.solver.Snapshot;
import org.somm.solver.Status;
import org.somm.solver.scaling.Scaling;

/**
 * Follows the iterations of a solve: enforces its limits, passes on each point, and tells the
 * listener.
 */
public final class Monitor {
  public final Tally tally = new Tally();

  private final Options options;
  private final KktCheck check;
  private final Candidates candidates;
  private final Backend backend;
  private final boolean convex;
  private final double sense;
  private final long began;
  private int iterations;

  private int start = 1;

  /** The snapshot to resume from, until a course takes it. */
  private @Nullable Snapshot pending;

  private final SnapshotFeed snapshots;

  /** The monitor with the best point of the earlier starts. */
  private @Nullable Monitor earlier;

  private boolean onFace;
  private Trend trend = new Trend();

  /** The last iterate, if it has not been fetched from its device. */
  private @Nullable Estimate deferred;

  /** What a solution must pass as well, and the last point that was put to it. */
  private Predicate<Solution> confirmation = point -> true;

  private @Nullable Measured asked;
  private boolean confirmed;

  public Monitor(Problem problem, Options options, Backend backend, long began) {
    this(problem, options, backend, began, true);
  }

  private Monitor(
      Problem problem, Options options, Backend backend, long began, boolean publishes) {
    snapshots = new SnapshotFeed(options, publishes);
    this.options = options;
    this.began = began;
    this.backend = backend;
    check = new KktCheck(problem, options.tolerance(), backend);
    convex = problem instanceof ConicProgram;
    candidates = new Candidates(check, options.tolerance(), convex);
    sense = problem.maximizes() ? -1 : 1;
  }

  /** Returns a monitor for a side problem, which carries on the counts and shares the limits. */
  public Monitor forProblem(Problem problem) {
    return following(problem, false);
  }

  private Monitor following(Problem problem, boolean publishes) {
    Monitor next = new Monitor(problem, options, backend, began, publishes);
    next.resumeAfter(this);
    return next;
  }

  /**
   * Returns a monitor for another form of the problem, whose snapshots take the place of this
   * one's.
   */
  public Monitor inPlaceOf(Problem problem) {
    return following(problem, true);
  }

  /**
   * As {@link #inPlaceOf}, for a monitor that counts as solved only once a solution, mapped back,
   * has passed this monitor's own check.
   */
  public Monitor forEquivalent(Problem problem, UnaryOperator<Solution> back) {
    Monitor inner = inPlaceOf(problem);
    inner.confirmation =
        point -> {
          consider(back.apply(point), false);
          return solved();
        };
    return inner;
  }

  /** Takes over the counts of a monitor {@link #forEquivalent}, and what it has to warn of. */
  public void adopt(Monitor inner) {
    resumeAfter(inner);
    trend = inner.trend;
    onFace = inner.onFace;
  }

  /** Returns a monitor for another start on the same problem, given the best of those before. */
  public Monitor forStart(Problem problem, int number, Monitor bestSoFar) {
    Monitor next = inPlaceOf(problem);
    next.start = number;
    next.earlier = bestSoFar;

    return next;
  }

  /** Takes over the counts of a snapshot, which then waits for {@link #takeSnapshot}. */
  public void resumeFrom(Snapshot snapshot) {
    tally.carryOn(snapshot.counts());
    iterations = snapshot.iterations();
    pending = snapshot;
    snapshots.resumeFrom(snapshot);
  }

  /** Returns the snapshot to resume from, at most once. */
  public @Nullable Snapshot takeSnapshot() {
    Snapshot snapshot = pending;
    pending = null;
    if (snapshot != null) {
      decide("resuming after iteration %d", snapshot.iterations());
    }
    return snapshot;
  }

  /** Takes over the counts of another monitor. */
  public void resumeAfter(Monitor other) {
    tally.carryOn(other.counts());
    iterations = other.iterations;
  }

  /** Returns which of several starts this monitor follows, from 1. */
  public int start() {
    return start;
  }

  public int iterations() {
    return iterations;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of every user.
  public void decide(String format, Object... arguments) {
    options.listener().decision(String.format(Locale.ROOT, format, arguments));
  }

  /** Halts the solve if it was cancelled or is out of time. */
  public void poll() {
    pollClock();
    if (iterations >= options.iterationLimit()) {
      throw new Halt(Status.ITERATION_LIMIT, "the iteration limit was reached");
    }
  }

  int threads() {
    return backend.threads();
  }

  void pollClock() {
    if (options.cancelled().getAsBoolean() || Thread.currentThread().isInterrupted()) {
      throw new Halt(Status.INTERRUPTED, "the solve was stopped on request");
    }
    if (seconds() >= options.timeLimit()) {
      throw new Halt(Status.TIME_LIMIT, "the time limit was reached");
    }
  }

  /** Measures a point in the user's units, and keeps it if it is the best. */
  public void consider(Solution point, boolean inCones) {
    candidates.consider(point, inCones);
  }

  /**
   * Measures a point that a solve begins with. A resumed iterate is measured as it was when it was
   * recorded, since verifying it would cost more than several iterations.
   */
  public void considerStart(Solution point) {
    consider(
        point,
        pending != null
            && point.equals(pending.point())
            && pending.stage() != Snapshot.Stage.RESCALED_INTERIOR);
  }

  /**
   * Publishes an iteration that ended at the given point, in the user's units.
   *
   * @param stage the method to resume from this point, or null for a trial of the multiplier
   *     method, after which the opening may have to go on
   */
  Residuals record(Snapshot.@Nullable Stage stage, Solution point, double parameter) {
    // The rescaled method's points are in the cones only as far as rounding lets them be mapped
    // back.
    return publish(
        stage,
        point,
        parameter,
        candidates.consider(point, stage != Snapshot.Stage.RESCALED_INTERIOR));
  }

  /** As above, for a point on a device. It is fetched only if something may come of that. */
  Residuals record(Snapshot.@Nullable Stage stage, Estimate estimate, double parameter) {
    if (snapshots.isDue() || !candidates.defer(estimate)) {
      Solution point = estimate.point().get();
      trend.check(estimate, point);
      return record(stage, point, parameter);
    }
    iterations++;
    deferred = estimate;
    trend.add(estimate);
    if (stage != null) {
      snapshots.defer(stage, estimate, parameter);
    }
    announce(stage, estimate.objective(), estimate.residuals(), parameter);
    return estimate.residuals();
  }

  /** Fetches what has been left on a device, for whoever needs points and not only residuals. */
  void settle() {
    candidates.settle();
    if (deferred != null) {
      trend.check(deferred, deferred.point().get());
      deferred = null;
    }
    Measured useful = candidates.useful();
    if (snapshots.isWaiting() && useful != null) {
      snapshots.refresh(useful.point(), counts(), iterations, start);
    }
  }

  /**
   * Publishes an iteration of the low-rank method.
   *
   * @param outside about how far the sparse matrices are outside their cones
   */
  public Residuals recordFactored(Solution point, double penalty, double outside) {
    return publish(Snapshot.Stage.LOW_RANK, point, penalty, candidates.consider(point, outside));
  }

  private Residuals publish(
      Snapshot.@Nullable Stage stage, Solution point, double parameter, Measured measured) {
    iterations++;
    trend.add(measured);
    Measured kept =
        (earlier != null && !isBetterThan(earlier) ? earlier : this).candidates.useful();
    Solution bestPoint = kept == null ? point : kept.point();
    deferred = null;
    if (stage == null) {
      snapshots.refresh(bestPoint, counts(), iterations, start);
    } else {
      snapshots.advance(
          new Snapshot(stage, point, parameter, bestPoint, counts(), iterations, start));
    }
    announce(stage, measured.objective(), measured.residuals(), parameter);
    return measured.judged();
  }

  private void announce(
      Snapshot.@Nullable Stage stage, double objective, Residuals residuals, double parameter) {
    Phase phase = stage == null ? Phase.MULTIPLIER : stage.phase();
    options
        .listener()
        .iteration(
            new Iteration(
                iterations, phase, sense * objective, residuals, parameter, counts(), seconds()));
  }

  /** Tells whether a verified point meets the tolerance. */
  public boolean solved() {
    Measured best = candidates.best();
    if (best == null || !candidates.solved()) {
      return false;
    }
    if (!best.equals(asked)) {
      confirmed = confirmation.test(best.point());
      asked = best;
    }
    return confirmed;
  }

  /** Makes the last point the one to return, as when it shows why the solve has failed. */
  public void keepLast() {
    candidates.keepLast();
  }

  /** Notes that no point is strictly feasible. */
  public void noteFace() {
    onFace = true;
  }

  /** Drops the best point, which has turned out to be a saddle. */
  public void forgetBest() {
    candidates.forgetBest();
  }

  /**
   * Tells whether this monitor's point is the better answer: by objective if both are solutions.
   */
  public boolean isBetterThan(Monitor other) {
    return candidates.isBetterThan(other.candidates);
  }

  /** Tells whether some point was feasible, by the user's residuals and by its own sizes. */
  public boolean sawFeasiblePoint() {
    settle();
    return candidates.hasTrulyFeasible();
  }

  public double bestResidual() {
    return candidates.bestError();
  }

  /** Judges every point by its own sizes from now on, as the user's units are in doubt. */
  public void beWary() {
    settle();
    candidates.beWary();
  }

  /** Returns the point that would be returned now, if any could be measured. */
  public @Nullable Solution usefulPoint() {
    settle();
    Measured useful = candidates.useful();
    return useful == null ? null : useful.point();
  }

  /** Returns the points that show how large a solution is, the most telling one first. */
  public List<Solution> tellingPoints() {
    settle();
    return candidates.telling().map(Measured::point).toList();
  }

  /** Returns the units that suit a point of the user's problem. */
  public Scaling balanced(Solution point, Scaling present) {
    return check.balanced(point, present);
  }

  /** Returns the result, which holds {@code fallback} if no point could be measured. */
  public Result result(Outcome outcome, Solution fallback) {
    Verdict.Judge judge = new Verdict.Judge(check, trend, options.tolerance(), convex, onFace);
    Verdict verdict = judge.on(outcome, candidates.useful(), this::solved, fallback);
    Measured end = verdict.end();
    return new Result(
        outcome.status(),
        verdict.message(),
        end.point(),
        sense * end.objective(),
        end.residuals(),
        counts(),
        seconds(),
        backend.name(),
        verdict.warnings());
  }

  public Counts counts() {
    return tally.counts();
  }

  private double seconds() {
    return (System.nanoTime() - began) * 1e-9;
  }
}
