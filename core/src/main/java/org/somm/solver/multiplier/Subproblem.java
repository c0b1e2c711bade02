package org.somm.solver.multiplier;

import org.somm.cone.Projection;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.dense.Vector;

/**
 * What an inner solve minimises: L_{c+ρ}(·, ȳ), as the saddle problem in x and y of L_c(x, y) − ‖y
 * − ȳ‖²/(2ρ).
 *
 * <p>Its Newton step is the {@link RegularisedStep}, with the defect F = G − (y − ȳ)/ρ in the place
 * of G. So y takes a second-order step with each step in x, and the Hessian and the frame are those
 * of the mild penalty c. Adding ρ·‖F‖² gives a merit function that such a step descends, as in the
 * primal-dual augmented Lagrangian of Gill and Robinson. At ρ = 0, y stays and the merit is L_c.
 *
 * @param anchor ȳ
 * @param ratio ρ/c
 */
record Subproblem(Vector anchor, double ratio) {
  /** A violation of which this share is left has hardly fallen. */
  private static final double HARDLY = 0.8;

  /** Returns the minimisation of L_c in x alone. */
  static Subproblem primal(Augmented start) {
    return new Subproblem(start.y(), 0);
  }

  double rho(Augmented point) {
    return ratio * point.penalty();
  }

  /** Returns F, which is zero if y stays. */
  Vector defect(Augmented point) {
    Vector defect = point.violation().zeros();
    return ratio == 0
        ? defect
        : defect.set(1, point.y(), -1, anchor).set(-1 / rho(point), defect, 1, point.violation());
  }

  double merit(Augmented point) {
    if (ratio == 0) {
      return point.value();
    }
    double rho = rho(point);
    double moved = point.y().distance(anchor);
    Vector defect = defect(point);
    return point.value() - moved * moved / (2 * rho) + rho * defect.dot(defect);
  }

  /** Returns the derivative of the merit along a Newton step, which takes F to zero. */
  double slope(Augmented point, Step step) {
    double slope = Vectors.dot(point.gradient(), step.x());
    if (ratio == 0) {
      return slope;
    }
    Vector defect = defect(point);
    return slope + defect.dot(step.y()) - 2 * rho(point) * defect.dot(defect);
  }

  /** Returns the derivative of the merit along a step, at a trial whose frame is projected. */
  double slopeAt(Augmented trial, Step step, Projection projection) {
    double slope = Vectors.dot(trial.gradient(), step.x());
    if (ratio == 0) {
      return slope;
    }
    // F changes by −W·J·Δx − (I − W)·Δy/c − Δy/ρ.
    Vector defect = defect(trial);
    Vector weighted = defect.zeros();
    projection.weights(LinearFraction.IDENTITY).apply(defect, weighted, false);
    Vector moved = defect.zeros().setProduct(trial.jacobian(), step.x());
    double along = defect.dot(step.y());
    return slope
        - along
        + 2 * ratio * (weighted.dot(step.y()) - along)
        - 2 * rho(trial) * weighted.dot(moved);
  }

  /**
   * Tells whether the violation at {@code next} comes from the curvature of the constraints, as it
   * has hardly fallen although the linearisation of the step left less than half. It needs ρ &gt;
   * 0.
   */
  boolean isBent(Augmented point, Step step, Augmented next) {
    double predicted = point.y().plus(1, step.y()).add(-1, anchor).norm() / rho(point);
    double actual = next.distance();
    return predicted < actual / 2 && actual > HARDLY * point.distance();
  }

  /** Returns the norm of r and c·F, which vanishes where this problem is solved. */
  double residual(Augmented point) {
    return ratio == 0
        ? point.stationarity()
        : Math.hypot(point.stationarity(), point.penalty() * defect(point).norm());
  }
}
