package org.somm.cone;

import java.util.Arrays;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backend.Op;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.SymmetricTerms;
import org.somm.linalg.factor.Assembly;

/**
 * Assembles J*·φ(W)·J for a PSD block as base·JᵀJ ± 2·BᵀB, where column j of B is √|Ω| ∘ (Qᵀ·Aⱼ·Qₖ)
 * in the notation of {@link SpectralWeights}. B is formed for a few columns of Qₖ at a time.
 */
final class SpectralGram {
  /** The entries of B held at once: 16 MB, enough for the products to run at full speed. */
  private static final int PANEL_ENTRIES = 1 << 21;

  private final Backend backend;
  private final int order;
  private final Matrix vectors;
  private final Matrix side;
  private final Matrix omega;
  private final Matrix products;
  private final Matrix panel;
  private final Matrix result;

  SpectralGram(Backend backend, Matrix vectors, Matrix side, Matrix omega) {
    this.backend = backend;
    this.vectors = vectors;
    this.side = side;
    this.omega = omega;
    order = vectors.rows();
    products = backend.matrix(0, 0);
    panel = backend.matrix(0, 0);
    result = backend.matrix(0, 0);
  }

  static double cost(JacobianBlock block, int order, int side) {
    double count = block.variables().length;
    double rotation = Math.min(sparseRotationCost(block), 2 * count * order);
    return (double) side * order * (count * (count + Cost.SCALAR) + rotation)
        + Cost.SCALAR * (count * count / 2 + 2.0 * side * block.matrix().entries())
        + 3 * Cost.CALL;
  }

  private static double sparseRotationCost(JacobianBlock block) {
    return Cost.SCALAR * block.matrix().entries();
  }

  void assemble(JacobianBlock block, double base, int sign, Assembly assembly) {
    int[] variables = block.variables();
    int count = variables.length;
    if (count == 0 || (base == 0 && side.columns() == 0)) {
      return;
    }
    result.reshape(count, count);
    if (base != 0) {
      startFromBase(block, base);
    }
    SymmetricEntries entries = block.symmetric(order);
    SymmetricTerms terms =
        new SymmetricTerms(entries.starts(), entries.rows(), entries.columns(), entries.values());
    boolean sparse = sparseRotationCost(block) < 2.0 * count * order;
    if (sparse) {
      backend.entrywise().transpose(vectors, products);
    }
    int step = (int) Math.max(1, PANEL_ENTRIES / ((long) order * count));
    for (int first = 0; first < side.columns(); first += step) {
      int width = Math.min(step, side.columns() - first);
      if (sparse) {
        backend
            .entrywise()
            .rotate(terms, products, side, first, panel.reshape(order * width, count));
      } else {
        rotateDensely(entries, first, width);
      }
      backend.entrywise().weighRows(omega, first * order, panel);
      backend.gram(2 * sign, panel, Op.TRANSPOSED, first == 0 && base == 0 ? 0 : 1, result);
    }
    assembly.addMatrix(variables, result);
  }

  private void startFromBase(JacobianBlock block, double base) {
    int count = block.variables().length;
    double[] lower = result.overwrite();
    Arrays.fill(lower, 0, count * count, 0);
    SparseMatrix rows = block.matrix().transposed();
    int[] indices = rows.indices();
    double[] values = rows.values();
    for (int i = 0; i < rows.columns(); i++) {
      int end = rows.starts()[i + 1];
      for (int k = rows.starts()[i]; k < end; k++) {
        for (int l = k; l < end; l++) {
          lower[indices[k] * count + indices[l]] += base * values[k] * values[l];
        }
      }
    }
  }

  /** Forms every Aⱼ·Qₖ side by side, and multiplies them by Qᵀ at once. */
  private void rotateDensely(SymmetricEntries entries, int first, int width) {
    int columns = width * entries.count();
    double[] q = side.read();
    double[] out = products.reshape(order, columns).overwrite();
    Arrays.fill(out, 0, order * columns, 0);
    for (int j = 0; j < entries.count(); j++) {
      for (int a = 0; a < width; a++) {
        int to = (j * width + a) * order;
        int from = (first + a) * order;
        for (int k = entries.starts()[j]; k < entries.starts()[j + 1]; k++) {
          int r = entries.rows()[k];
          int c = entries.columns()[k];
          out[to + r] += entries.values()[k] * q[from + c];
          out[to + c] += entries.values()[k] * q[from + r];
        }
      }
    }
    backend.multiply(
        1, vectors, Op.TRANSPOSED, products, Op.PLAIN, 0, panel.reshape(order, columns));
    panel.reshape(order * width, entries.count());
  }
}
