package org.somm.linalg.dense;

import java.util.Arrays;

/**
 * Sparse symmetric matrices Aⱼ. Each is the sum of values[k]·(e_r·e_cᵀ + e_c·e_rᵀ), with r =
 * rows[k] and c = columns[k], for k from starts[j] up to starts[j + 1].
 */
public record SymmetricTerms(int[] starts, int[] rows, int[] columns, double[] values) {
  public int count() {
    return starts.length - 1;
  }

  /** Tells whether the matrices have the shapes for {@link Entrywise#rotate}. */
  public boolean fit(Matrix transposed, Matrix side, int first, Matrix out) {
    int order = side.rows();
    return transposed.rows() == order
        && transposed.columns() == order
        && out.columns() == count()
        && first >= 0
        && (order == 0 || out.rows() % order == 0)
        && (long) first * order + out.rows() <= side.size();
  }

  /** Sums two rows of Q for each term and each column of the side. */
  void rotate(int order, double[] transposed, double[] side, int first, int width, double[] out) {
    Arrays.fill(out, 0, order * width * count(), 0);
    for (int j = 0; j < count(); j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        int r = rows[k];
        int c = columns[k];
        for (int a = 0; a < width; a++) {
          double ofRow = values[k] * side[(first + a) * order + c];
          double ofColumn = values[k] * side[(first + a) * order + r];
          int at = (j * width + a) * order;
          for (int i = 0; i < order; i++) {
            out[at + i] += ofRow * transposed[r * order + i] + ofColumn * transposed[c * order + i];
          }
        }
      }
    }
  }
}
