package org.somm.solver.multiplier;

import java.util.function.BiConsumer;
import org.somm.cone.Projection;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Solution;
import org.somm.solver.state.Context;

/**
 * The augmented Lagrangian L_c at one (x, y).
 *
 * @param penalty c
 * @param updated the first-order update y⁺ = Π(z), with z = y − c·g(x)
 * @param slack s = (y⁺ − z)/c, which lies in the cone and is complementary to y⁺
 * @param violation G = (y⁺ − y)/c = s − g(x), the gradient of the dual function when r = 0
 * @param gradient r = ∇f − J*y⁺, the gradient of L_c in x
 */
public record Augmented(
    double[] x,
    double[] y,
    double penalty,
    Evaluation functions,
    double[] updated,
    double[] slack,
    double[] violation,
    double[] gradient) {
  /** Evaluates L_c, and leaves the context's projection in the frame of z. */
  public static Augmented at(Context context, double[] x, double[] y, double penalty) {
    return at(context, x, y, penalty, false);
  }

  /** As the other {@code at}, with a projection in single precision if {@code rough}. */
  static Augmented at(Context context, double[] x, double[] y, double penalty, boolean rough) {
    context.monitor.poll();
    Evaluation functions = context.problem.evaluate(x);
    // A derivative that is not finite must fail before the frame changes.
    functions.gradient();
    functions.jacobian();
    context.monitor.countProjection();
    Projection projection = context.projection();
    return of(functions, x, y, penalty, rough ? projection::projectRoughly : projection::project);
  }

  static Augmented of(
      Evaluation functions,
      double[] x,
      double[] y,
      double penalty,
      BiConsumer<double[], double[]> project) {
    double[] slack = Vectors.plus(y, -penalty, functions.constraints());
    double[] updated = new double[y.length];
    project.accept(slack, updated);
    for (int i = 0; i < slack.length; i++) {
      slack[i] = (updated[i] - slack[i]) / penalty;
    }
    return new Augmented(
        x,
        y,
        penalty,
        functions,
        updated,
        slack,
        Vectors.plus(slack, -1, functions.constraints()),
        Lagrangian.gradient(functions, updated));
  }

  /** Returns L_c = f + (‖y⁺‖² − ‖y‖²)/(2c), in a form that does not cancel. */
  double value() {
    return functions.objective()
        + Vectors.dot(violation, y)
        + penalty / 2 * Vectors.dot(violation, violation);
  }

  /** Returns ‖z‖, the size to which the errors of a projection are proportional. */
  double size() {
    return Math.hypot(Vectors.norm(updated), penalty * Vectors.norm(slack));
  }

  /** Returns the rounding error to expect in {@link #value}. That of f grows with its terms. */
  double noise() {
    return Math.ulp(1.0)
        * ((20 + 2 * Math.sqrt(x.length)) * Math.abs(functions.objective())
            + 20 * size() * Vectors.norm(updated) / penalty);
  }

  public double stationarity() {
    return Vectors.norm(gradient);
  }

  /** Returns c·‖G‖ = ‖y⁺ − y‖, which is in the units of {@link #stationarity}. */
  public double infeasibility() {
    return penalty * Vectors.norm(violation);
  }

  /**
   * Returns the lesser of ‖y⁺ − y‖ and ‖J*(y⁺ − y)‖. A nonlinear constraint may be flat, and then
   * an update changes r by far less than it changes y.
   */
  double effectOfUpdate() {
    double[] pull = new double[x.length];
    functions.jacobian().applyTransposed(violation, pull);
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

  public LinearOperator hessian() {
    return Lagrangian.hessian(functions, updated);
  }

  public Solution solution() {
    return new Solution(x, slack, updated);
  }
}
