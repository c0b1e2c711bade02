package org.somm.linalg.factor;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Packed;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;

/** A system held as a dense matrix, and factorised by the back end's Cholesky. */
public final class DenseSystem implements SymmetricSystem {
  /** Long outer products are gathered into panels of this width, and added by one product. */
  private static final int PANEL_WIDTH = 128;

  private final Backend backend;
  private final int order;
  private final Matrix matrix;
  private final Matrix panel;
  private final Matrix vector;
  private final double[] diagonal;
  private int gathered;

  /**
   * The terms that arrived on a device. If there are any, the host's part joins them in the end.
   */
  private @Nullable ResidentSum resident;

  /** Whether the host's part is zero, whatever the matrix holds. */
  private volatile boolean blank = true;

  /** Whether M has moved to {@link #diagonal} and the upper triangle, to make room for L. */
  private boolean sealed;

  /** Whether a factorisation has overwritten the lower triangle since. */
  private boolean overwritten;

  /** Creates a system of the given order. */
  public DenseSystem(Backend backend, int order) {
    this.backend = backend;
    this.order = order;
    matrix = backend.matrix(order, order);
    panel = backend.matrix(0, 0);
    vector = backend.matrix(order, 1);
    diagonal = new double[order];
  }

  @Override
  public void clear() {
    blank = true;
    gathered = 0;
    sealed = false;
    if (resident != null) {
      resident.clear();
    }
  }

  /** Returns the host's part, to be added to. */
  private double[] entries() {
    if (blank) {
      zero();
    }
    return matrix.modify();
  }

  private synchronized void zero() {
    if (blank) {
      double[] entries = matrix.overwrite();
      for (int j = 0; j < order; j++) {
        Arrays.fill(entries, j * order + j, (j + 1) * order, 0);
      }
      blank = false;
    }
  }

  @Override
  public void addMatrix(int[] indices, Matrix lower) {
    if (indices.length < order || !lower.isOnDevice()) {
      SymmetricSystem.super.addMatrix(indices, lower);
      return;
    }
    if (resident == null) {
      resident = new ResidentSum(backend, order);
    }
    resident.add(lower);
  }

  /** Returns the whole of M on the device, if some of it arrived there. */
  private @Nullable ResidentSum onDevice() {
    flush();
    if (resident == null || resident.isEmpty()) {
      return null;
    }
    if (!blank) {
      resident.add(matrix);
      blank = true;
    }
    return resident;
  }

  @Override
  public void add(int row, int column, double value) {
    entries()[Math.min(row, column) * order + Math.max(row, column)] += value;
  }

  @Override
  public void addColumn(int column, int[] rows, int from, int to, double[] values, int first) {
    double[] entries = entries();
    int base = column * order;
    for (int k = from; k < to; k++) {
      entries[base + rows[k]] += values[first + k - from];
    }
  }

  @Override
  public void addOuter(int[] indices, int from, int to, double[] values, double weight) {
    if (weight == 0) {
      return;
    }
    // A product on the back end does about 30 operations in the time of one here.
    if (weight > 0 && to - from > 16 + order / 5) {
      gather(indices, from, to, values, Math.sqrt(weight));
      return;
    }
    double[] entries = entries();
    for (int k = from; k < to; k++) {
      int base = indices[k] * order;
      double factor = weight * values[k];
      for (int l = k; l < to; l++) {
        entries[base + indices[l]] += factor * values[l];
      }
    }
  }

  private void gather(int[] indices, int from, int to, double[] values, double factor) {
    if (gathered == 0) {
      Arrays.fill(panel.reshape(order, PANEL_WIDTH).overwrite(), 0);
    }
    double[] entries = panel.modify();
    for (int k = from; k < to; k++) {
      entries[gathered * order + indices[k]] = factor * values[k];
    }
    if (++gathered == PANEL_WIDTH) {
      flush();
    }
  }

  private void flush() {
    if (gathered > 0) {
      zero();
      backend.gram(1, panel, Backend.Op.PLAIN, 1, matrix);
      gathered = 0;
    }
  }

  /** Returns the entries of M, in the lower triangle, as long as it has not been factorised. */
  double[] lowerTriangle() {
    ResidentSum whole = onDevice();
    if (whole == null) {
      zero();
    } else {
      whole.shifted(new double[order], matrix);
    }
    return matrix.read();
  }

  private void seal() {
    if (sealed) {
      return;
    }
    double[] entries = entries();
    Packed.mirror(entries, order);
    for (int j = 0; j < order; j++) {
      diagonal[j] = entries[j * order + j];
    }
    sealed = true;
    overwritten = false;
  }

  @Override
  public void diagonal(double[] out) {
    ResidentSum whole = onDevice();
    if (whole == null) {
      seal();
      Vectors.copy(diagonal, out);
    } else {
      whole.diagonal(out);
    }
  }

  @Override
  public boolean factor(double[] shift) {
    ResidentSum whole = onDevice();
    if (whole != null) {
      whole.shifted(shift, matrix);
      return backend.cholesky(matrix);
    }
    seal();
    double[] entries = matrix.modify();
    for (int j = 0; j < order; j++) {
      entries[j * order + j] = diagonal[j] + shift[j];
      for (int i = j + 1; overwritten && i < order; i++) {
        entries[j * order + i] = entries[i * order + j];
      }
    }
    overwritten = true;
    return backend.cholesky(matrix);
  }

  @Override
  public void solve(double[] b) {
    System.arraycopy(b, 0, vector.overwrite(), 0, order);
    backend.solveCholesky(matrix, vector);
    System.arraycopy(vector.read(), 0, b, 0, order);
  }
}
