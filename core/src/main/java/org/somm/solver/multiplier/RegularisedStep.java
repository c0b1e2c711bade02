package org.somm.solver.multiplier;

import org.jspecify.annotations.Nullable;
import org.somm.cone.FrameWeights;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.dense.Vector;
import org.somm.solver.newton.NewtonMatrix;
import org.somm.solver.state.Context;

/**
 * The second-order step (−V_c + I/ρ)·Δy = G, reduced to one system of the order of x.
 *
 * <p>Let θ = ρ/(c + ρ) and d(w) = c·w·(c + ρ)/(c + (1 − w)·ρ). With D = d(W),
 *
 * <pre>
 * (H + J*·D·J)·Δx = θ·J*·D·G − r        Δy = θ·c·G + θ·D·(θ·G − J·Δx)
 * </pre>
 *
 * <p>At ρ = 0 this is the inner Newton step, with the matrix A_c and Δy = 0.
 */
public final class RegularisedStep {
  /**
   * A step, and whether its matrix was positive definite. If not, Δx is as far as conjugate
   * gradients came before they met negative curvature, or zero.
   */
  record Attempt(Step step, boolean definite) {}

  private RegularisedStep() {}

  /** Returns the function d. */
  static LinearFraction weights(double c, double rho) {
    return new LinearFraction(c * (c + rho), 0, c, c + rho);
  }

  /**
   * Returns the step at a point whose frame the projection holds, or null if the matrix is not
   * positive definite.
   *
   * @param shift what to add to the diagonal
   * @param tolerance the residual that an iterative solver may leave
   */
  public static @Nullable Step at(
      Context context, Augmented point, double rho, double shift, double tolerance) {
    Attempt attempt = attempt(context, point, point.violation(), rho, shift, tolerance);
    return attempt.definite() ? attempt.step() : null;
  }

  /** As {@link #at}, with {@code defect} in the place of G. */
  static Attempt attempt(
      Context context, Augmented point, Vector defect, double rho, double shift, double tolerance) {
    double c = point.penalty();
    LinearFraction d = weights(c, rho);
    FrameWeights weights = context.projection().weights(d);
    double[] rightSide = rightSide(point, defect, rho, weights);
    double[] dx = new double[rightSide.length];
    context.monitor.tally.countSystem();
    boolean definite = true;
    if (context.eigenbasis != null) {
      context.eigenbasis.solve(context.projection(), d, rightSide, dx, tolerance);
      weights = context.projection().weights(d);
    } else {
      NewtonMatrix matrix =
          new NewtonMatrix(
              point.hessian(), point.functions().jacobian(), weights, shift, 1 + rho / c);
      definite = context.newton.solve(matrix, rightSide, dx, tolerance);
    }
    return new Attempt(completed(point, defect, rho, weights, dx), definite);
  }

  /** Returns the right side of the equation for Δx. */
  static double[] rightSide(Augmented point, Vector defect, double rho, FrameWeights weights) {
    if (rho == 0) {
      return Vectors.times(-1, point.gradient());
    }
    Vector weighted = defect.zeros();
    weights.apply(defect, weighted, false);
    double[] rightSide = weighted.innerProducts(point.jacobian());
    Vectors.scale(rho / (point.penalty() + rho), rightSide);
    Vectors.addScaled(-1, point.gradient(), rightSide);
    return rightSide;
  }

  /** Returns the step with the given Δx. */
  static Step completed(
      Augmented point, Vector defect, double rho, FrameWeights weights, double[] dx) {
    double theta = rho / (point.penalty() + rho);
    Vector dy = point.violation().zeros();
    if (rho > 0) {
      weights.apply(dy.zeros().setProduct(point.jacobian(), dx).add(-theta, defect), dy, false);
      dy.set(-theta, dy, theta * point.penalty(), defect);
    }
    return new Step(dx, dy);
  }
}
