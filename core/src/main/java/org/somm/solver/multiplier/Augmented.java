package org.somm.solver.multiplier;

import org.somm.linalg.LinearOperator;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.MatrixFamily;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.solver.state.Context;
import org.somm.solver.state.Iterate;

/**
 * The augmented Lagrangian L_c at one (x, y).
 *
 * @param penalty c
 * @param updated the first-order update y⁺ = Π(z), with z = y − c·g(x)
 * @param slack s = (y⁺ − z)/c, which lies in the cone and is complementary to y⁺
 * @param violation G = (y⁺ − y)/c = s − g(x), the gradient of the dual function when r = 0
 * @param gradient r = ∇f − J*y⁺, the gradient of L_c in x
 * @param size ‖z‖, to which the errors of a projection are proportional
 * @param distance ‖G‖
 */
public record Augmented(
    double[] x,
    Vector y,
    double penalty,
    Evaluation functions,
    MatrixFamily jacobian,
    Vector updated,
    Vector slack,
    Vector violation,
    double[] gradient,
    double size,
    double distance) {
  /** Evaluates L_c, and leaves the context's projection in the frame of z. */
  public static Augmented at(Context context, double[] x, Vector y, double penalty) {
    return at(context, x, y, penalty, false);
  }

  /** As the other {@code at}, with a projection in single precision if {@code rough}. */
  static Augmented at(Context context, double[] x, Vector y, double penalty, boolean rough) {
    context.monitor.poll();
    Evaluation functions = context.evaluate(x);
    // A derivative that is not finite must fail before the frame changes.
    double[] slope = functions.gradient();
    MatrixFamily jacobian = context.jacobian(functions);
    context.monitor.tally.countProjection();
    Vector g = context.constraints(functions, x, y);
    Vector z = y.plus(-penalty, g);
    double size = z.norm();
    Vector updated = z.zeros();
    if (rough) {
      context.projection().projectRoughly(z, updated);
    } else {
      context.projection().project(z, updated);
    }
    Vector slack = z.set(-1, z, 1, updated).scale(1 / penalty);
    Vector violation = slack.plus(-1, g);
    double[] gradient = updated.innerProducts(jacobian);
    Vectors.combine(slope, -1, gradient, gradient);
    return new Augmented(
        x,
        y,
        penalty,
        functions,
        jacobian,
        updated,
        slack,
        violation,
        gradient,
        size,
        violation.norm());
  }

  /** Returns this point with other functions, and another G and r. */
  Augmented with(Evaluation others, Vector newViolation, double[] newGradient) {
    return new Augmented(
        x,
        y,
        penalty,
        others,
        jacobian,
        updated,
        slack,
        newViolation,
        newGradient,
        size,
        newViolation.norm());
  }

  /** Returns L_c = f + (‖y⁺‖² − ‖y‖²)/(2c), in a form that does not cancel. */
  double value() {
    return functions.objective() + violation.dot(y) + penalty / 2 * distance * distance;
  }

  /** Returns the rounding error to expect in {@link #value}. That of f grows with its terms. */
  double noise() {
    return Math.ulp(1.0)
        * ((20 + 2 * Math.sqrt(x.length)) * Math.abs(functions.objective())
            + 20 * size * updated.norm() / penalty);
  }

  public double stationarity() {
    return Vectors.norm(gradient);
  }

  /** Returns c·‖G‖ = ‖y⁺ − y‖, which is in the units of {@link #stationarity}. */
  public double infeasibility() {
    return penalty * distance;
  }

  /**
   * Returns the lesser of ‖y⁺ − y‖ and ‖J*(y⁺ − y)‖. A nonlinear constraint may be flat, and then
   * an update changes r by far less than it changes y.
   */
  double effectOfUpdate() {
    double[] pull = violation.innerProducts(jacobian);
    return Math.min(infeasibility(), penalty * Vectors.norm(pull));
  }

  /** Returns the rounding error to expect in {@link #residual()}. */
  double roundingOfResidual() {
    return 10 * Math.ulp(1.0) * size();
  }

  /** Returns the KKT residual that the safeguard watches. */
  double residual() {
    return Math.hypot(stationarity(), infeasibility());
  }

  /** Returns the residual with its second part multiplied by {@code emphasis}. */
  double residual(double emphasis) {
    return Math.hypot(stationarity(), emphasis * infeasibility());
  }

  /** Returns the residual as a share of the point's own size, at most 1. */
  public double relativeResidual() {
    return residual() == 0 ? 0 : Math.min(1, residual() / size());
  }

  /** Returns the Hessian of the Lagrangian at y⁺. */
  public LinearOperator hessian() {
    return Lagrangian.hessian(functions, updated::read);
  }

  public Iterate iterate() {
    return new Iterate(x, slack, updated);
  }
}
