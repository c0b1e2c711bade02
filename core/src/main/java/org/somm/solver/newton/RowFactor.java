package org.somm.solver.newton;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.somm.cone.Cost;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.factor.SparseAnalysis;
import org.somm.linalg.factor.SparsePattern;
import org.somm.linalg.factor.SymmetricSystem;

/**
 * A sparse factor of B + J*·diag(D)·J, which preconditions H + J*·D·J.
 *
 * <p>D couples all the entries of a PSD block, so the Newton matrix is dense there. Its diagonal
 * leaves the matrix as sparse as J*J, and is exact on a block that is wholly active or inactive, as
 * a Lyapunov inequality is near a solution. The diagonal B holds the norms of the columns of H, so
 * the factor exists even where H is indefinite.
 */
final class RowFactor {
  /** The share of the heap that the factor may take, beside the problem and the iterates. */
  private static final double HEAP_SHARE = 0.4;

  /** What the analysis holds for each entry of J*J. */
  private static final double ANALYSIS_BYTES = 40;

  /** Rows with more entries get an unknown of their own, and add no pairs. */
  private static final int LONG_ROW = 16;

  /** A pivot may be raised by this share of its diagonal entry, where J*J is singular. */
  private static final double LARGEST_SHARE = 1e-6;

  private final SparseMatrix shape;
  private final SparseAnalysis analysis;
  private final Backend backend;
  private @Nullable SymmetricSystem system;

  private RowFactor(SparseMatrix shape, SparseAnalysis analysis, Backend backend) {
    this.shape = shape;
    this.analysis = analysis;
    this.backend = backend;
  }

  /** Returns a bound on the entries that an analysis handles, from a count of those in each row. */
  static double entryBound(SparseMatrix jacobian) {
    int[] lengths = new int[jacobian.rows()];
    for (int k = 0; k < jacobian.entries(); k++) {
      lengths[jacobian.indices()[k]]++;
    }
    double bound = jacobian.columns();
    for (int length : lengths) {
      bound += length > LONG_ROW ? length : length * (length - 1) / 2.0;
    }
    return bound;
  }

  /** Orders the unknowns for Jacobians of this pattern. Returns null if the heap is too small. */
  static @Nullable RowFactor analyse(SparseMatrix jacobian, Backend backend) {
    double memory = HEAP_SHARE * Runtime.getRuntime().maxMemory();
    if (ANALYSIS_BYTES * entryBound(jacobian) > memory) {
      return null;
    }
    SparseMatrix rows = jacobian.transposed();
    SparsePattern pattern = new SparsePattern(jacobian.columns());
    for (int i = 0; i < rows.columns(); i++) {
      pattern.addOuter(rows.indices(), rows.starts()[i], rows.starts()[i + 1], false);
    }
    SparseAnalysis analysis = pattern.analyse();
    return analysis.bytes() < memory && Double.isFinite(analysis.cost())
        ? new RowFactor(jacobian, analysis, backend)
        : null;
  }

  boolean fits(SparseMatrix jacobian) {
    return shape.samePattern(jacobian);
  }

  double factorCost() {
    return analysis.cost();
  }

  double solveCost() {
    return 2 * Cost.SCALAR * analysis.factorEntries();
  }

  /**
   * Factorises for a matrix whose Jacobian is sparse, and tells whether that succeeded.
   *
   * @param curvatures the diagonal B, with the shift
   */
  boolean factor(NewtonMatrix matrix, double[] curvatures) {
    if (system == null) {
      system = analysis.newSystem(backend);
    }
    system.clear();
    SparseMatrix rows = ((SparseMatrix) matrix.jacobian()).transposed();
    double[] weights = new double[rows.columns()];
    matrix.weights().diagonal(weights);
    for (int i = 0; i < weights.length; i++) {
      system.addOuter(
          rows.indices(), rows.starts()[i], rows.starts()[i + 1], rows.values(), weights[i]);
    }
    for (int j = 0; j < curvatures.length; j++) {
      system.add(j, j, curvatures[j]);
    }
    return DirectSolver.factorSemidefinite(system, curvatures.length, 0, LARGEST_SHARE);
  }

  /** Overwrites {@code out} with the solution for v, by the last factor. */
  void solve(double[] v, double[] out) {
    Vectors.copy(v, out);
    Objects.requireNonNull(system).solve(out);
  }
}
