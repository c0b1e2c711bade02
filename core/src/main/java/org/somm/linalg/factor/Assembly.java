package org.somm.linalg.factor;

import java.util.List;
import java.util.function.Consumer;
import org.somm.linalg.dense.Matrix;

/**
 * Receives the terms of a symmetric matrix. Each place off the diagonal is given on one side.
 * Threads may add to different places at once.
 */
public interface Assembly {
  /** Adds to entry (row, column), which may be in either triangle. */
  void add(int row, int column, double value);

  /**
   * Adds {@code values[first + k − from]} to entry (rows[k], column) for k from {@code from} up to
   * {@code to}. Those rows ascend, and none is above the diagonal.
   */
  void addColumn(int column, int[] rows, int from, int to, double[] values, int first);

  /**
   * Adds weight·u·uᵀ, where u has {@code values[k]} at {@code indices[k]} for k from {@code from}
   * up to {@code to}. Those indices ascend.
   */
  void addOuter(int[] indices, int from, int to, double[] values, double weight);

  /** Adds the lower triangle of a matrix whose rows and columns stand for the ascending indices. */
  default void addMatrix(int[] indices, Matrix lower) {
    double[] entries = lower.read();
    int count = indices.length;
    for (int j = 0; j < count; j++) {
      addColumn(indices[j], indices, j, count, entries, j * count + j);
    }
  }

  /** As {@link #addOuter}, where u is the given row of the Jacobian. */
  default void addRow(int row, int[] indices, int from, int to, double[] values, double weight) {
    addOuter(indices, from, to, values, weight);
  }

  /**
   * Runs work that adds no outer products from several threads at once, and gives it a receiver for
   * each. Returns false, and does nothing, if the copies would take too much memory.
   */
  default boolean inShares(int count, Consumer<List<? extends Assembly>> work) {
    return false;
  }
}
