package org.somm.solver.course;

import org.somm.problem.Solution;
import org.somm.solver.Counts;
import org.somm.solver.admm.AdmmOpening;
import org.somm.solver.multiplier.MultiplierMethod;
import org.somm.solver.state.Context;
import org.somm.solver.state.Iterate;
import org.somm.solver.state.Monitor;

/** Alternates ADMM and the multiplier method, for as long as that gains and is worth its cost. */
final class SplittingCourse {
  /** The relative residual at which ADMM hands over. */
  private static final double HANDOVER = 1e-4;

  /** On the problems that suit it, ADMM hands over within half this many steps. */
  private static final int STEPS = 150;

  /** On those problems it also reaches this relative residual within a third of the steps. */
  private static final double PROMISE = 4e-3;

  /** With an allowance of this many steps, a slow start is no reason to give up. */
  private static final int AMPLE = 3 * STEPS;

  /** The cost of a step of a linear solver, as a share of a step of ADMM. */
  private static final double PRODUCT = 0.25;

  /** Iterations of the multiplier method without progress, before ADMM takes over again. */
  private static final int PATIENCE = 6;

  private final Context context;
  private final Monitor monitor;
  private final AdmmOpening admm;
  private final double allowance;
  private final double workAtStart;

  /**
   * Prepares a run.
   *
   * @param penalty that of an earlier run which ended at the start, or zero
   * @param allowance the work, in steps of ADMM, after which another method should take over
   */
  SplittingCourse(Context context, Solution start, double penalty, double allowance) {
    this.context = context;
    this.allowance = allowance;
    monitor = context.monitor;
    admm = new AdmmOpening(context, start);
    if (penalty > 0) {
      admm.resumeWith(penalty);
    }
    workAtStart = work();
  }

  void run() {
    if (allowance < AMPLE) {
      if (admm.advance(PROMISE, STEPS / 3) && admm.advance(HANDOVER, STEPS)) {
        finish(PATIENCE, 2 * AMPLE);
      }
      return;
    }
    double target = HANDOVER;
    double before = Double.POSITIVE_INFINITY;
    for (double steps = STEPS; ; steps *= 3) {
      admm.advance(target, (int) Math.min(steps, allowance - spent()));
      finish(allowance < 10 * AMPLE ? PATIENCE : 2 * PATIENCE, allowance + AMPLE);
      boolean stalled = monitor.bestResidual() > before / 2;
      // A stall ends the course only once it has had a fair share of its allowance.
      if (monitor.solved()
          || spent() >= allowance
          || (stalled && (Double.isInfinite(allowance) || spent() > allowance / 3))) {
        return;
      }
      monitor.decide("returning to ADMM, as the multiplier method has stalled");
      before = monitor.bestResidual();
      target /= 30;
    }
  }

  Iterate point() {
    return admm.point();
  }

  private void finish(int patience, double limit) {
    if (monitor.solved()) {
      return;
    }
    monitor.decide("handing over to the multiplier method");
    Iterate point = admm.point();
    double first = monitor.bestResidual();
    // A run that has gained three digits is likely to finish, and may overdraw.
    new MultiplierMethod(context)
        .run(
            point.x(),
            point.multipliers(),
            admm.penalty(),
            patience,
            () -> spent() > (monitor.bestResidual() < 1e-3 * first ? 3 : 1) * limit);
  }

  private double spent() {
    return work() - workAtStart;
  }

  private double work() {
    Counts counts = monitor.counts();
    return counts.opening() + counts.eigendecompositions() + PRODUCT * counts.cg();
  }
}
