package org.somm.solver.course;

import java.util.Locale;
import org.somm.cone.Cost;
import org.somm.linalg.SparseMatrix;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Solution;
import org.somm.solver.Snapshot;
import org.somm.solver.Status;
import org.somm.solver.barrier.InteriorStart;
import org.somm.solver.barrier.NonlinearOpening;
import org.somm.solver.multiplier.MultiplierMethod;
import org.somm.solver.state.Context;
import org.somm.solver.state.Halt;
import org.somm.solver.state.Monitor;

/**
 * Chooses the opening for a nonlinear problem, and hands over between it and the multiplier method.
 */
final class NonlinearCourse {
  /** The iterations that the nonlinear interior opening typically takes. */
  private static final int INTERIOR_ITERATIONS = 50;

  /** What the multiplier method alone typically costs, in projections, when it works. */
  private static final int MULTIPLIER_PROJECTIONS = 100;

  /** An interior solve of this cost takes about a second, and is the safer choice. */
  private static final double CHEAP = 4e10;

  /** The residuals at which the interior opening tries the multiplier method. */
  private static final double[] HANDOVERS = {1e-4, 1e-6, 0};

  /**
   * Iterations of the multiplier method without progress, when the interior opening can take over.
   */
  private static final int SHORT_PATIENCE = 8;

  private final Context context;
  private final Monitor monitor;
  private final DivergenceWatch watch;
  private final MultiplierCourse multiplier;

  NonlinearCourse(Context context, DivergenceWatch watch) {
    this.context = context;
    this.watch = watch;
    monitor = context.monitor;
    multiplier = new MultiplierCourse(context);
  }

  void run(Solution start, boolean warm) {
    Snapshot snapshot = monitor.takeSnapshot();
    if (snapshot != null && snapshot.stage() == Snapshot.Stage.NONLINEAR_INTERIOR) {
      interior(start, snapshot.parameter());
    } else {
      double penalty = snapshot == null ? context.penaltyAt(start) : snapshot.parameter();
      switch (context.options.opening()) {
        case ADMM ->
            throw new IllegalArgumentException(
                "the ADMM opening needs linear constraints and a convex quadratic or linear objective");
        case NONE -> multiplier.run(start, penalty, MultiplierMethod.PATIENCE);
        case INTERIOR -> interior(start, 0);
        case AUTO -> byCost(start, penalty, warm, snapshot != null);
      }
    }
    if (!monitor.solved() && watch.isLocallyInfeasible()) {
      monitor.keepLast();
      throw new Halt(
          Status.LOCALLY_INFEASIBLE,
          "stuck at a local minimum of the violation; another start may find a feasible point");
    }
  }

  private void byCost(Solution start, double penalty, boolean warm, boolean resumed) {
    double interior = INTERIOR_ITERATIONS * interiorIterationCost(start);
    double alone = MULTIPLIER_PROJECTIONS * context.cone.projectionCost();
    if (warm || interior > Math.max(CHEAP, 2 * alone)) {
      boolean given = warm || resumed || context.options.penalty().isPresent();
      monitor.decide(
          "opening: none, as %s",
          warm
              ? "there is a warm start"
              : Double.isFinite(interior)
                  ? String.format(
                      Locale.ROOT, "the interior method would take %.1e operations", interior)
                  : "the interior method does not fit in memory");
      int patience =
          interior < 10 * Math.max(CHEAP, alone) ? SHORT_PATIENCE : MultiplierMethod.PATIENCE;
      if (given) {
        multiplier.run(start, penalty, patience);
      } else {
        multiplier.runCold(start, patience);
      }
      if (monitor.solved() || Double.isInfinite(interior)) {
        return;
      }
      monitor.decide("changing to the interior opening, as progress is slow");
    } else {
      monitor.decide("opening: interior, at an estimated %.1e operations", interior);
    }
    interior(start, 0);
  }

  private double interiorIterationCost(Solution start) {
    Evaluation at = context.problem.evaluate(start.x());
    double factor =
        context.direct.factorCost(Lagrangian.hessian(at, start.multipliers()), at.jacobian());
    double n = start.x().length;
    return Double.isFinite(factor) && at.jacobian() instanceof SparseMatrix
        ? factor + context.cone.barrierCost(context.direct.blocks(at.jacobian()))
        : factor + n * (context.cone.projectionCost() + Cost.SCALAR * n * start.slack().length);
  }

  /**
   * Runs the interior opening, afresh if {@code mu} is zero, or resumed with that barrier
   * parameter.
   */
  private void interior(Solution start, double mu) {
    double cost = interiorIterationCost(start);
    if (Double.isInfinite(cost)) {
      throw new Halt(
          Status.INACCURATE,
          "the interior opening does not fit in memory; choose no opening, or enlarge the heap");
    }
    context.newton.factoriseUpTo(10 * cost);
    Solution end =
        openAndFinish(
            new NonlinearOpening(
                context,
                mu > 0
                    ? InteriorStart.resumed(context, start)
                    : InteriorStart.near(
                        context, new AffineStart(context, start.x()).moved(), false),
                mu,
                start.multipliers()));
    if (!monitor.solved() && watch.isLocallyInfeasible()) {
      monitor.decide(
          "relaxing all constraints, as those that were kept may be what blocks the way");
      end =
          openAndFinish(
              new NonlinearOpening(
                  context, InteriorStart.near(context, end.x(), true), 0, start.multipliers()));
    }
    if (!monitor.solved() && !watch.isLocallyInfeasible()) {
      monitor.decide(
          "handing over to the multiplier method with inner minimisation, as the interior opening has stalled");
      multiplier.run(end, context.penaltyAt(end), SHORT_PATIENCE);
    }
  }

  private Solution openAndFinish(NonlinearOpening opening) {
    for (double handover : HANDOVERS) {
      opening.advance(handover);
      if (monitor.solved() || watch.isLocallyInfeasible()) {
        break;
      }
      monitor.decide("handing over to the multiplier method");
      Solution point = opening.point();
      new MultiplierMethod(context)
          .polish(point.x(), point.multipliers(), context.penaltyAt(point));
      if (monitor.solved() || opening.stalled()) {
        break;
      }
      monitor.decide("returning to the interior opening, as those steps do not help");
    }
    return opening.point();
  }
}
