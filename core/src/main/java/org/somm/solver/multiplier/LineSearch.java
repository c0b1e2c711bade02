package org.somm.solver.multiplier;

import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.problem.EvaluationException;
import org.somm.solver.state.Context;

/**
 * Shortens a Newton step until the merit falls, and the violation stays within a bound.
 *
 * <p>L_c has no lower bound where f falls faster than the penalty grows. Within the bound it has
 * one, unless the problem is unbounded on nearly feasible points.
 */
final class LineSearch {
  /** The share of the predicted decrease that a step must achieve. */
  private static final double ARMIJO = 1e-4;

  private static final int MAX_BACKTRACKS = 30;

  /** What is kept of a step that leaves the domain of the functions, or the bound. */
  private static final double RETREAT = 0.25;

  /**
   * A nearly singular matrix gives steps of any length, so none exceeds this many times 1 + |x|.
   */
  private static final double REACH = 10;

  /** Trials that look for a kink. Later ones retreat faster, as the trouble is something else. */
  private static final int KINK_TRIALS = 3;

  /**
   * An accepted point.
   *
   * @param length the share of the step that was taken
   * @param blocked whether the merit would have led on, past the bound
   */
  record Found(Augmented point, double length, boolean blocked) {}

  private final Context context;
  private final Evaluator evaluator;
  private final double bound;

  /** Creates a search that does not let ‖G‖ grow past {@code bound}. */
  LineSearch(Context context, Evaluator evaluator, double bound) {
    this.context = context;
    this.evaluator = evaluator;
    this.bound = bound;
  }

  /**
   * Returns the next point, whose frame the projection then holds, or null if there is none.
   *
   * @param target a full step to a KKT residual below this is taken whatever its merit
   */
  @Nullable Found along(Subproblem problem, Augmented point, Step step, double target) {
    double slope = problem.slope(point, step);
    double merit = problem.merit(point);
    double noise = point.noise();
    double allowed = Math.max(bound, point.distance());
    boolean blocked = false;
    double length = firstLength(point, step);
    for (int attempt = 0; attempt < MAX_BACKTRACKS && slope < 0; attempt++) {
      Augmented trial;
      try {
        trial = evaluator.along(point, step, length);
      } catch (EvaluationException outsideDomain) {
        if (attempt == MAX_BACKTRACKS - 1) {
          throw outsideDomain;
        }
        length *= RETREAT;
        continue;
      }
      double change = problem.merit(trial) - merit;
      // Near the solution the merit changes by less than its rounding error, so the residual
      // decides.
      boolean lostInNoise = -length * slope < noise && change < noise;
      boolean better =
          lostInNoise
              ? problem.residual(trial) < problem.residual(point)
              : change <= ARMIJO * length * slope;
      if (trial.distance() <= allowed) {
        if (better || (length == 1 && trial.residual() < target)) {
          return new Found(trial, length, blocked);
        }
      } else if (better) {
        blocked = true;
        length *= RETREAT;
        continue;
      }
      if (lostInNoise && attempt > 1) {
        return null;
      }
      Backtrack refused = new Backtrack(slope, length, change);
      length =
          context.isConvex() || attempt >= KINK_TRIALS
              ? refused.byParabola()
              : refused.byKink(problem.slopeAt(trial, step, context.projection()));
    }
    return null;
  }

  private double firstLength(Augmented point, Step step) {
    return context.isConvex()
        ? 1
        : Math.min(1, REACH * (1 + Vectors.maxAbs(point.x())) / Vectors.maxAbs(step.x()));
  }
}
