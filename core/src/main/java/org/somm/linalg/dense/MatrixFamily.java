package org.somm.linalg.dense;

import org.somm.linalg.LinearOperator;

/** Sparse matrices A₁ … Aₙ of one shape, held where the back end keeps its dense matrices. */
public interface MatrixFamily {
  /**
   * Returns the columns of an operator. Its products are made on the host, with {@link Vector}s.
   */
  static MatrixFamily onHost(LinearOperator operator) {
    return new MatrixFamily() {
      @Override
      public int size() {
        return operator.columns();
      }

      @Override
      public void combine(double[] weights, Matrix out) {
        operator.apply(weights, out.overwrite());
      }

      @Override
      public void innerProducts(Matrix matrix, double[] out) {
        operator.applyTransposed(matrix.read(), out);
      }
    };
  }

  /** Returns the number of members. */
  int size();

  /** Overwrites {@code out} with Σ weights[i]·Aᵢ. */
  void combine(double[] weights, Matrix out);

  /** Overwrites out[i] with the sum of the entrywise product of Aᵢ and {@code matrix}. */
  void innerProducts(Matrix matrix, double[] out);

  /** Gives back any device memory. The family is unusable afterwards. */
  default void release() {}
}
