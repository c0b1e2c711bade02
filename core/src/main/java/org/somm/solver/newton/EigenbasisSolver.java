package org.somm.solver.newton;

import java.util.Arrays;
import org.somm.cone.FrameWeights;
import org.somm.cone.Jacobian;
import org.somm.cone.Projection;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.LinearFraction;

/**
 * Solves Newton systems whose matrix is h·I + d(W) + d(1)·EᵀE, as when the variable is a PSD matrix
 * itself and E holds the equalities.
 *
 * <p>K = (h·I + d(W))⁻¹ is one more function of W. By Woodbury's identity x = K·(b − Eᵀu), where
 * (I/d(1) + E·K·Eᵀ)·u = E·K·b. So CG runs on the equalities only, and does not slow down as ρ
 * grows.
 */
public final class EigenbasisSolver {
  private static final int MAX_STEPS = 200;

  private final double curvature;
  private final int first;
  private final ConjugateGradient iterative;

  /** Eᵀ in the rows of the PSD block, which makes E·K·Eᵀ a product that the cone can form. */
  private final Jacobian equalities;

  /** Creates the solver for a constraint matrix whose identity block is the given one. */
  public EigenbasisSolver(
      SparseMatrix matrix,
      int[] offsets,
      int block,
      double curvature,
      ConjugateGradient iterative) {
    this.curvature = curvature;
    this.iterative = iterative;
    first = offsets[block];
    int n = matrix.columns();
    SparseMatrix.Builder transposed = SparseMatrix.builder(matrix.rows(), matrix.rows() - n);
    for (int j = 0; j < n; j++) {
      for (int k = matrix.starts()[j]; k < matrix.starts()[j + 1]; k++) {
        int row = matrix.indices()[k];
        if (row != first + j) {
          transposed.add(first + j, row < first ? row : row - n, matrix.values()[k]);
        }
      }
    }
    equalities = new Jacobian(transposed.build(), offsets);
  }

  /**
   * Overwrites x with a solution whose residual has about the norm {@code tolerance} at most.
   * Replaces the projection's weights.
   */
  public void solve(
      Projection projection, LinearFraction d, double[] b, double[] x, double tolerance) {
    FrameWeights inverse = projection.weights(d.inverseOfShifted(curvature));
    double top = d.applyAsDouble(1);
    SparseMatrix transposed = equalities.matrix();
    double[] stacked = new double[transposed.rows()];
    double[] solved = new double[transposed.rows()];
    double[] rightSide = new double[transposed.columns()];
    double[] u = new double[transposed.columns()];
    System.arraycopy(b, 0, stacked, first, b.length);
    inverse.apply(stacked, solved);
    transposed.applyTransposed(solved, rightSide);

    double[] diagonal = Vectors.filled(u.length, 1 / top);
    inverse.addDiagonal(equalities, diagonal);
    iterative.solve(
        (v, out) -> {
          Arrays.setAll(out, i -> v[i] / top);
          inverse.addProduct(equalities, v, out, false);
        },
        ConjugateGradient.jacobi(diagonal),
        rightSide,
        u,
        tolerance / top,
        MAX_STEPS);

    transposed.apply(u, solved);
    Vectors.addScaled(-1, solved, stacked);
    inverse.apply(stacked, solved);
    System.arraycopy(solved, first, x, 0, x.length);
  }
}
