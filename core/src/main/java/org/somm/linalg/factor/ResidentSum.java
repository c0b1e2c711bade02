package org.somm.linalg.factor;

import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.MatrixFamily;

/** A sum of dense terms that a device has formed. It stays there to be factorised. */
final class ResidentSum {
  private final Backend backend;
  private final Matrix sum;

  /** The matrices with a single one on the diagonal. */
  private final MatrixFamily units;

  private boolean empty = true;

  ResidentSum(Backend backend, int order) {
    this.backend = backend;
    sum = backend.matrix(order, order);
    SparseMatrix.Builder diagonal = SparseMatrix.builder(order * order, order);
    for (int j = 0; j < order; j++) {
      diagonal.add(j * order + j, j, 1);
    }
    units = backend.family(diagonal.build());
  }

  boolean isEmpty() {
    return empty;
  }

  void clear() {
    empty = true;
  }

  void add(Matrix lower) {
    if (empty) {
      backend.copy(lower, sum);
    } else {
      addTo(sum, lower);
    }
    empty = false;
  }

  private void addTo(Matrix target, Matrix term) {
    backend.entrywise().combine(new double[] {1, 1}, new Matrix[] {target, term}, target);
  }

  void diagonal(double[] out) {
    units.innerProducts(sum, out);
  }

  /** Overwrites the lower triangle of a matrix with the sum plus a diagonal. */
  void shifted(double[] shift, Matrix out) {
    units.combine(shift, out);
    addTo(out, sum);
  }
}
