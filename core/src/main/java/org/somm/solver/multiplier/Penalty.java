package org.somm.solver.multiplier;

import org.somm.solver.state.Context;

/**
 * Raises the penalty when the violation falls slowly or wants to grow, and lowers a first guess.
 */
final class Penalty {
  /** An iteration is slow if it leaves more than this share of the violation. */
  private static final double SLOW = 0.25;

  private static final double GROWTH = 5;

  /** A blocked step shows a penalty that is far too small, and each one wastes a Newton system. */
  private static final double BLOCKED_GROWTH = 10;

  /**
   * The violation may reach this many times one plus that of the start. So tight a bound exposes a
   * weak penalty within a few steps, while the iterates are still near.
   */
  private static final double LEEWAY = 2;

  /** A penalty that falls further tends to lose hold of the constraints. */
  private static final int MAX_FALLS = 2;

  private final Context context;
  private final Evaluator evaluator;
  private double bound;
  private int fallsLeft = MAX_FALLS;
  private double lastViolation = Double.POSITIVE_INFINITY;

  Penalty(Context context, Evaluator evaluator) {
    this.context = context;
    this.evaluator = evaluator;
    // A convex L_c is bounded below whatever c is, and a fixed c cannot answer a blocked step.
    bound = context.isConvex() || isFixed() ? Double.POSITIVE_INFINITY : 0;
  }

  boolean isFixed() {
    return context.options.penalty().isPresent();
  }

  /** Returns the largest ‖G‖ that a step may lead to. The first point to ask sets it. */
  double bound(Augmented point) {
    if (bound == 0) {
      // Up to ‖y‖/c of G is a lack of complementarity, and no violation.
      double violation = point.distance() - point.y().norm() / point.penalty();
      bound = LEEWAY * (1 + Math.max(0, violation));
    }
    return bound;
  }

  /** Takes the point that an iteration ends at, and tells whether feasibility lags. */
  boolean isSlow(Augmented point) {
    double before = lastViolation;
    lastViolation = point.distance();
    // Raising c once the point is feasible would only magnify rounding in the gradient.
    return lastViolation > SLOW * before && point.infeasibility() > point.stationarity();
  }

  /** Returns the point after the update y ← y⁺, with a larger penalty if feasibility lags. */
  Augmented firstOrder(Augmented point) {
    boolean raise = isSlow(point) && !isFixed();
    return evaluator.at(point.x(), point.updated(), point.penalty() * (raise ? GROWTH : 1));
  }

  /** Tells whether the penalty is still a guess, which no iteration has shown to be too small. */
  boolean mayFall() {
    return fallsLeft > 0 && !isFixed();
  }

  Augmented lowered(Augmented point) {
    fallsLeft--;
    context.monitor.decide("lowering the penalty, as curved constraints cut the steps short");
    return evaluator.at(point.x(), point.y(), point.penalty() / GROWTH);
  }

  Augmented raised(Augmented point) {
    fallsLeft = 0;
    return evaluator.at(point.x(), point.y(), GROWTH * point.penalty());
  }

  /** Returns the point from which to go on, after the bound has blocked a minimisation. */
  Augmented unblocked(Augmented point) {
    fallsLeft = 0;
    context.monitor.decide(
        "raising the penalty, as the objective draws the iterates away from feasibility");
    return evaluator.at(point.x(), point.y(), BLOCKED_GROWTH * point.penalty());
  }
}
