package org.somm.linalg.dense;

import org.somm.linalg.SparseMatrix;

/**
 * The four long vectors of conjugate gradients on a factor R, held by a back end: the step, the
 * residual, the search direction V, which starts as zero, and its product. Each is stored like R.
 * Only a number for each row or each sampled place passes to the caller.
 */
public interface FactorIteration {
  /**
   * What an iteration works with. It changes none of it.
   *
   * @param rank a multiple of four
   * @param factor the rows of R, one after the other
   * @param slack a symmetric matrix S
   * @param pull a symmetric matrix T, whose values the caller may change between products
   * @param rows the row of each place to sample
   * @param columns its column
   * @param diagonal the positive diagonal D of the preconditioner, with a number for each row
   */
  record Data(
      int rank,
      double[] factor,
      SparseMatrix slack,
      SparseMatrix pull,
      int[] rows,
      int[] columns,
      double[] diagonal) {}

  /** Returns V·Rᵀ + R·Vᵀ at the places. */
  double[] sample();

  /** Sets product ← S·V + T·R, and overwrites {@code along} with the diagonal of product·Rᵀ. */
  void multiply(double[] along);

  /** Adds shift·D·V − diag(along)·R to the product, and returns ⟨V, product⟩. */
  double project(double[] along, double shift);

  /**
   * Adds length·V to the step and length·product to the residual. Returns ⟨r, D⁻¹·r⟩ for the new r.
   */
  double advance(double length);

  /** Sets V ← weight·V − D⁻¹·residual. */
  void turn(double weight);

  /** Returns the step, and gives back any device memory. The iteration is unusable afterwards. */
  double[] finish();
}
