package org.somm.solver.multiplier;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.somm.cone.FrameWeights;
import org.somm.cone.Projection;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.Vectors;
import org.somm.linalg.factor.DenseSystem;
import org.somm.linalg.factor.SymmetricSystem;
import org.somm.solver.state.Context;

/**
 * The step V_c·Δy = −G of Algorithm 1, by Cholesky factors of two matrices of order at most n.
 *
 * <p>Let Jₐ be the rows of J, in the frame of W, that have w = 1. The others are eliminated through
 * D = d(W) with d(w) = c·w/(1 − w), which gives Ã = H + J*·D·J. What is left of −V_c is Jₐ·Ã⁻¹·Jₐ*,
 * positive definite under nondegeneracy. With b = J*·D·G − r:
 *
 * <pre>
 * Jₐ·Ã⁻¹·Jₐ*·u = Gₐ − Jₐ·Ã⁻¹·b      Δx = Ã⁻¹·(b + Jₐ*·u)      Δy = c·G + D·(G − J·Δx) + u
 * </pre>
 */
public final class UnregularisedStep {
  private UnregularisedStep() {}

  /**
   * Returns the step at a point whose frame the projection holds, or null if one of the matrices is
   * not positive definite.
   */
  public static @Nullable Step at(Context context, Augmented point) {
    double c = point.penalty();
    int n = point.x().length;
    Projection frame = context.projection();
    LinearOperator jacobian = point.functions().jacobian();
    if (frame.activeCount() > n) {
      return null;
    }
    context.monitor.tally.countSystem();
    // As Jₐ·Δx = Gₐ, any d(1) ≥ c gives the same step. The largest of the other weights keeps d
    // nondecreasing, which the cones need to assemble it.
    double[] largest = {c};
    frame.weights(
        w -> {
          largest[0] = w < 1 ? Math.max(largest[0], c * w / (1 - w)) : largest[0];
          return 0;
        });
    double top = largest[0];
    FrameWeights weights = frame.weights(w -> w < 1 ? c * w / (1 - w) : top);
    SymmetricSystem reduced = context.direct.assemble(point.hessian(), jacobian, weights);
    if (!reduced.factor(new double[n])) {
      return null;
    }

    double[] dy = new double[point.y().length()];
    double[] dx = new double[n];
    weights.apply(point.violation().read(), dy);
    jacobian.applyTransposed(dy, dx);
    Vectors.addScaled(-1, point.gradient(), dx);
    reduced.solve(dx);
    double[] active = correctActiveRows(context, point, reduced, dx);
    if (active == null) {
      return null;
    }

    double[] moved = new double[dy.length];
    jacobian.apply(dx, moved);
    double[] remaining = Vectors.plus(point.violation().read(), -1, moved);
    weights.apply(remaining, dy);
    Vectors.addScaled(c, point.violation().read(), dy);
    Vectors.addScaled(1, active, dy);
    return new Step(dx, context.vector(dy));
  }

  /** Adds to Δx what makes Jₐ·Δx = Gₐ, and returns the multiplier of that equation, or null. */
  private static double @Nullable [] correctActiveRows(
      Context context, Augmented point, SymmetricSystem reduced, double[] dx) {
    Projection frame = context.projection();
    int count = (int) frame.activeCount();
    double[][] rows = new double[count][dx.length];
    double[][] solved = new double[count][];
    double[] coefficients = new double[count];
    double[] direction = new double[point.y().length()];
    DenseSystem schur = new DenseSystem(context.backend, count);
    for (int a = 0; a < count; a++) {
      context.monitor.poll();
      Arrays.fill(direction, 0);
      frame.activeDirection(a, direction);
      point.functions().jacobian().applyTransposed(direction, rows[a]);
      coefficients[a] = Vectors.dot(direction, point.violation().read()) - Vectors.dot(rows[a], dx);
      solved[a] = rows[a].clone();
      reduced.solve(solved[a]);
      for (int b = 0; b <= a; b++) {
        schur.add(a, b, Vectors.dot(solved[a], rows[b]));
      }
    }
    if (!schur.factor(new double[count])) {
      return null;
    }
    schur.solve(coefficients);
    double[] active = new double[direction.length];
    for (int a = 0; a < count; a++) {
      Vectors.addScaled(coefficients[a], solved[a], dx);
      Arrays.fill(direction, 0);
      frame.activeDirection(a, direction);
      Vectors.addScaled(coefficients[a], direction, active);
    }
    return active;
  }
}
