package org.somm.solver.lowrank;

import java.util.Arrays;
import org.somm.linalg.Packed;
import org.somm.linalg.RowProducts;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.FactorIteration;

/**
 * Half the Hessian of φ along the spheres: V ↦ P·(S·V + c·A(Aᵀẏ)·R), where ẏ is the change of y
 * along V.
 */
final class FactorHessian {
  private final FactorPoint at;
  private final FactorProblem problem;
  private final double penalty;
  private final double[] along;

  /** The places that the general equations touch. */
  private final int[] rows;

  private final int[] columns;

  /** Holds A(w), with the position in {@code touched} and the weight of each of its entries. */
  private final SparseMatrix pull;

  private final int[] sources;
  private final double[] weights;

  FactorHessian(FactorPoint at, double penalty) {
    this.at = at;
    this.penalty = penalty;
    problem = at.problem;
    along = new double[problem.nodes];
    SparseMatrix.Builder numbers = SparseMatrix.builder(problem.nodes, problem.nodes);
    rows = Arrays.stream(problem.touched).map(i -> problem.left[i]).toArray();
    columns = Arrays.stream(problem.touched).map(i -> problem.opposite[i]).toArray();
    for (int t = 0; t < rows.length; t++) {
      numbers.add(rows[t], columns[t], t).add(columns[t], rows[t], rows[t] == columns[t] ? 0 : t);
    }
    pull = numbers.build();
    sources = Arrays.stream(pull.values()).mapToInt(t -> (int) t).toArray();
    weights =
        Arrays.stream(sources).mapToDouble(t -> 1 / Packed.weight(rows[t], columns[t])).toArray();
  }

  /** Starts conjugate gradients with the given preconditioner and first residual. */
  FactorIteration iteration(Backend backend, double[] diagonal, double[] gradient) {
    return backend.factorIteration(
        new FactorIteration.Data(at.rank, at.factor, at.slack, pull, rows, columns, diagonal),
        gradient);
  }

  /** Returns the change of the general equations along V. */
  double[] change(double[] v) {
    return changeFrom(RowProducts.sample(v, at.factor, at.rank, rows, columns, at.threads));
  }

  private double[] changeFrom(double[] samples) {
    Arrays.setAll(samples, t -> Packed.weight(rows[t], columns[t]) * samples[t]);
    double[] change = new double[problem.right.length];
    problem.general.applyTransposed(samples, change);
    return change;
  }

  /** Forms the product with the search direction V, plus shift·D·V, and returns ⟨V, that⟩. */
  double apply(FactorIteration iteration, double shift) {
    if (problem.hasGeneral()) {
      double[] pulled = new double[problem.touched.length];
      problem.general.apply(changeFrom(iteration.sample()), pulled);
      Arrays.setAll(pull.values(), k -> penalty * weights[k] * pulled[sources[k]]);
    }
    iteration.multiply(along);
    problem.spheres.average(along);
    return iteration.project(along, shift);
  }
}
