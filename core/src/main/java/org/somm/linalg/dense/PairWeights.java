package org.somm.linalg.dense;

import java.util.function.DoubleUnaryOperator;

/**
 * A matrix with a row for each eigenvalue, and a column for each of a run of them. The run holds
 * all the negative values, or all the others.
 *
 * @param phi weighs a pair across zero, given the share of its distance that lies above zero. A
 *     device evaluates only a {@link LinearFraction} by itself.
 * @param first where the run starts among the values
 * @param base what is subtracted from each value of φ
 * @param within the weight of a pair within the run
 */
public record PairWeights(
    DoubleUnaryOperator phi, double[] values, int first, double base, double within) {
  /** Tells whether a matrix has the shape for these weights. */
  public boolean fit(Matrix out) {
    return out.rows() == values.length && first >= 0 && first + out.columns() <= values.length;
  }

  void write(int count, double[] out) {
    int order = values.length;
    for (int a = 0; a < count; a++) {
      double own = values[first + a];
      for (int j = 0; j < order; j++) {
        out[a * order + j] =
            j >= first && j < first + count
                ? within
                : phi.applyAsDouble(Math.max(own, values[j]) / Math.abs(own - values[j])) - base;
      }
    }
  }
}
