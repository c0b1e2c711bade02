package org.somm.solver.interior.nonlinear;

import org.somm.problem.Evaluation;

/**
 * The primal part of an iterate.
 *
 * @param slack s, which is strictly inside the cone, and zero on equalities
 * @param residual p = g − s, for the widened cones
 * @param barrier the barrier at s
 * @param pull the gradient of the barrier's term that keeps s bounded
 */
record Iterate(
    double[] x, Evaluation at, double[] slack, double[] residual, double barrier, double[] pull) {

  /** Returns θ = ‖p‖₁. */
  double violation() {
    double sum = 0;
    for (double part : residual) {
      sum += Math.abs(part);
    }
    return sum;
  }

  Filter.Measures measures() {
    return new Filter.Measures(violation(), at.objective(), barrier);
  }
}
