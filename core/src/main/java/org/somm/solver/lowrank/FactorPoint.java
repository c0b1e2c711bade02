package org.somm.solver.lowrank;

import java.util.Arrays;
import org.somm.linalg.Packed;
import org.somm.linalg.RowProducts;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;

/**
 * The augmented Lagrangian φ = ⟨b, y⟩ + ⟨x, h⟩ + c·‖h‖²/2 at a factor on its spheres, where h = Aᵀy
 * − right side. With x⁺ = x + c·h and the spheres' own multipliers, S = b + A·x⁺ is the slack, and
 * the gradient is 2·S·R. All derivatives here are half of φ's.
 */
final class FactorPoint {

  /** The preconditioner is at least this share of its mean. */
  private static final double FLOOR = 0.1;

  final FactorProblem problem;
  final double[] factor;
  final int rank;
  final int threads;
  final double[] samples;
  final double[] violation;
  final double value;

  /** x⁺, and what the spheres' multipliers add to each diagonal entry of S. */
  final double[] multipliers;

  final double[] shifts;
  final SparseMatrix slack;

  /** S·R, and its norm. */
  final double[] gradient;

  final double slope;

  FactorPoint(FactorProblem problem, double[] factor, double[] x, double penalty, int threads) {
    this.problem = problem;
    this.factor = factor;
    this.threads = threads;
    rank = factor.length / problem.nodes;
    int[] left = problem.left;
    int[] opposite = problem.opposite;
    samples = new double[left.length];
    Arrays.setAll(
        samples,
        i ->
            Packed.weight(left[i], opposite[i])
                * Vectors.dot(factor, left[i] * rank, factor, opposite[i] * rank, rank));
    violation = new double[x.length];
    problem.general.applyTransposed(
        Arrays.stream(problem.touched).mapToDouble(i -> samples[i]).toArray(), violation);
    Vectors.addScaled(-1, problem.right, violation);
    value =
        Vectors.dot(problem.objective, samples)
            + Vectors.dot(x, violation)
            + penalty / 2 * Vectors.dot(violation, violation);
    multipliers = Vectors.plus(x, penalty, violation);
    double[] stacked = problem.objective.clone();
    double[] pulled = new double[problem.touched.length];
    problem.general.apply(multipliers, pulled);
    for (int t = 0; t < pulled.length; t++) {
      stacked[problem.touched[t]] += pulled[t];
    }
    shifts = new double[problem.nodes];
    for (int i = 0; i < stacked.length; i++) {
      shifts[left[i]] -= stacked[i] * samples[i] / 2;
      shifts[opposite[i]] -= stacked[i] * samples[i] / 2;
    }
    problem.spheres.average(shifts);
    for (int i = 0; i < stacked.length; i++) {
      stacked[i] += left[i] == opposite[i] ? shifts[left[i]] : 0;
    }
    slack = problem.places.matrix(stacked, 0);
    gradient = new double[factor.length];
    slope =
        Math.sqrt(
            sum(
                (from, to) -> {
                  for (int a = from; a < to; a++) {
                    RowProducts.multiply(slack, a, factor, rank, false, gradient);
                  }
                  return Vectors.dot(
                      gradient, from * rank, gradient, from * rank, (to - from) * rank);
                }));
  }

  private double sum(RowProducts.Stretch stretch) {
    return RowProducts.sum(problem.nodes, rank, threads, stretch);
  }

  /**
   * Returns ‖S·R‖/‖R‖, which is about how far the eigenvalues of S that belong to R are from zero.
   */
  double stationarity() {
    return slope / Math.max(Vectors.norm(factor), 1);
  }

  /** Returns the violation of the general equations, as a share of their right sides. */
  double infeasibility() {
    return Vectors.norm(violation) / (1 + Vectors.norm(problem.right));
  }

  /** Returns the factor after a step, on its spheres. */
  double[] moved(double[] step) {
    double[] next = Vectors.plus(factor, 1, step);
    problem.spheres.retract(next, rank);
    return next;
  }

  /**
   * Returns about the diagonal of the Hessian at a penalty: one number for each node, alike on a
   * sphere.
   */
  double[] diagonal(double penalty) {
    double[] diagonal = new double[problem.nodes];
    Arrays.setAll(diagonal, a -> Math.abs(slack.get(a, a)));
    double[] squares = new double[problem.nodes];
    Arrays.setAll(squares, a -> Vectors.dot(factor, a * rank, factor, a * rank, rank) / rank);
    problem.general.forEach(
        (t, v, entry) -> {
          int i = problem.touched[t];
          diagonal[problem.left[i]] += penalty * entry * entry * squares[problem.opposite[i]];
          diagonal[problem.opposite[i]] += penalty * entry * entry * squares[problem.left[i]];
        });
    double[] means = diagonal.clone();
    problem.spheres.average(means);
    double floor = FLOOR * Vectors.sumAbs(diagonal) / diagonal.length;
    Arrays.setAll(
        diagonal,
        a -> Math.max(floor > 0 ? floor : 1, problem.spheres.of[a] < 0 ? diagonal[a] : means[a]));
    return diagonal;
  }
}
