package org.somm.linalg.factor;

import org.somm.linalg.Vectors;

/**
 * The columns of L·D·Lᵀ that one {@link Front} gave.
 *
 * @param unknowns those of the front, with the eliminated ones first
 * @param below the columns of L below the diagonal, one after another
 * @param diagonal that of D
 * @param coupling the entries of D below the diagonal, which are nonzero in pivots of order two
 */
record Eliminated(int[] unknowns, double[] below, double[] diagonal, double[] coupling) {

  int count() {
    return diagonal.length;
  }

  /** Returns the number of negative eigenvalues of D. */
  int negatives() {
    int negatives = 0;
    for (int j = 0; j < count(); j += coupling[j] == 0 ? 1 : 2) {
      if (coupling[j] == 0) {
        negatives += diagonal[j] < 0 ? 1 : 0;
      } else if (determinant(j) < 0) {
        negatives++;
      } else {
        negatives += diagonal[j] < 0 ? 2 : 0;
      }
    }
    return negatives;
  }

  private double determinant(int j) {
    return diagonal[j] * diagonal[j + 1] - coupling[j] * coupling[j];
  }

  /** Applies the inverses of these columns of L, and then that of their part of D. */
  void forward(double[] b, double[] work) {
    gather(b, work);
    for (int j = 0, at = 0; j < count(); j++) {
      double known = work[j];
      for (int i = j + 1; i < unknowns.length; i++) {
        work[i] -= below[at++] * known;
      }
    }
    for (int j = 0; j < count(); j += coupling[j] == 0 ? 1 : 2) {
      double first = work[j];
      if (coupling[j] == 0) {
        work[j] = first / diagonal[j];
      } else {
        work[j] = (diagonal[j + 1] * first - coupling[j] * work[j + 1]) / determinant(j);
        work[j + 1] = (diagonal[j] * work[j + 1] - coupling[j] * first) / determinant(j);
      }
    }
    scatter(work, unknowns.length, b);
  }

  /** Applies the inverses of the transposed columns. */
  void backward(double[] b, double[] work) {
    gather(b, work);
    for (int j = count() - 1, at = below.length; j >= 0; j--) {
      int length = unknowns.length - j - 1;
      at -= length;
      work[j] -= Vectors.dot(below, at, work, j + 1, length);
    }
    scatter(work, count(), b);
  }

  private void gather(double[] b, double[] work) {
    for (int i = 0; i < unknowns.length; i++) {
      work[i] = b[unknowns[i]];
    }
  }

  private void scatter(double[] work, int length, double[] b) {
    for (int i = 0; i < length; i++) {
      b[unknowns[i]] = work[i];
    }
  }
}
