package org.somm.solver.multiplier;

import org.somm.linalg.dense.NumericalException;

/** The shift of the Newton matrix, which makes it definite and keeps its steps short enough. */
final class Damping {
  /** CG stops at the first negative curvature, which is only a small part of the worst. */
  private static final double DEFICIT_MARGIN = 4;

  /** A failure wastes a system, so the shift grows by this much to make a second one unlikely. */
  private static final double GROWTH = 10;

  /** A truncated step is still of use, so the shift need not grow faster than this. */
  private static final double GENTLE_GROWTH = 2;

  /**
   * The first shift, as a share of the residual. It is far below the curvature of most problems.
   */
  private static final double FIRST = 1e-4;

  /** What a whole step divides the shift by, where only the length of a step can need one. */
  private static final double CONVEX_DECAY = 8;

  /** Negative curvature tends to last, so there the shift falls more slowly. */
  private static final double NONCONVEX_DECAY = 4;

  /** A step that had to be cut below this share was too long for its model. */
  private static final double SHORT = 0.1;

  private final double decay;
  private double shift;

  Damping(boolean convex) {
    decay = convex ? CONVEX_DECAY : NONCONVEX_DECAY;
  }

  double shift() {
    return shift;
  }

  /**
   * Raises the shift for a matrix that gave no step.
   *
   * @param deficit a lower bound on what it lacks
   */
  void afterFailure(double residual, double deficit) {
    shift = Math.max(GROWTH * shift, FIRST * Math.min(1, Math.max(residual, 1e-6)));
    shift = Math.max(shift, DEFICIT_MARGIN * deficit);
    if (!Double.isFinite(shift)) {
      throw new NumericalException("no shift makes the Newton matrix positive definite");
    }
  }

  /** Raises the shift for the next matrix, after negative curvature has cut a step short. */
  void afterTruncation(double deficit) {
    shift = Math.max(GENTLE_GROWTH * shift, shift + GENTLE_GROWTH * deficit);
  }

  /**
   * Lowers the shift after a whole step, and raises it to the curvature that a short one implies.
   *
   * @param curvature that of the model along the step
   */
  void afterStep(double length, double curvature) {
    if (length == 1) {
      shift /= decay;
    } else if (length < SHORT && Double.isFinite(curvature)) {
      shift = Math.max(shift, SHORT * curvature / length);
    }
  }
}
