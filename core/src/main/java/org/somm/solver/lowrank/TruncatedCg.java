package org.somm.solver.lowrank;

import org.somm.linalg.dense.FactorIteration;

/**
 * Minimises a quadratic model within a trust region, by the conjugate gradients of Steihaug and
 * Toint.
 */
final class TruncatedCg {

  /**
   * A step.
   *
   * @param decrease what the model promises, for half of φ
   * @param length in the norm of the preconditioner
   */
  record Step(double[] direction, double decrease, double length, boolean onBoundary) {}

  private static final int MAX_STEPS = 3_000;

  private TruncatedCg() {}

  /**
   * Runs until the residual has fallen to the given share, or the step meets the radius.
   *
   * @param shift the multiple of the preconditioner that is added to the Hessian
   * @param counter hears of each product
   */
  static Step solve(
      FactorHessian hessian,
      FactorIteration vectors,
      double radius,
      double shift,
      double share,
      Runnable counter) {
    double size = vectors.advance(0);
    double goal = share * share * size;
    double stepSquared = 0;
    double stepSearch = 0;
    double searchSquared = size;
    double decrease = 0;
    vectors.turn(0);
    for (int k = 0; k < MAX_STEPS && size > goal; k++) {
      counter.run();
      double curvature = hessian.apply(vectors, shift);
      double length = size / curvature;
      double reached = stepSquared + length * (2 * stepSearch + length * searchSquared);
      if (!(curvature > 0 && reached < radius * radius)) {
        length =
            (Math.sqrt(stepSearch * stepSearch + searchSquared * (radius * radius - stepSquared))
                    - stepSearch)
                / searchSquared;
        vectors.advance(length);
        return new Step(
            vectors.finish(), decrease + length * (size - length * curvature / 2), radius, true);
      }
      decrease += length * size / 2;
      double next = vectors.advance(length);
      double weight = next / size;
      vectors.turn(weight);
      stepSquared = reached;
      stepSearch = weight * (stepSearch + length * searchSquared);
      searchSquared = next + weight * weight * searchSquared;
      size = next;
    }
    return new Step(vectors.finish(), decrease, Math.sqrt(stepSquared), false);
  }
}
