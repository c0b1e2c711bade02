package org.somm.solver.interior.nonlinear;

import org.somm.linalg.Vectors;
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
    return Vectors.sumAbs(residual);
  }

  Iterate withResidual(double[] p) {
    return new Iterate(x, at, slack, p, barrier, pull);
  }

  Filter.Measures measures() {
    return new Filter.Measures(violation(), at.objective(), barrier);
  }
}
