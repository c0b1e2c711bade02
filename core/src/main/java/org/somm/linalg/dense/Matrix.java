package org.somm.linalg.dense;

import org.somm.linalg.Packed;

/**
 * A column-major matrix without padding, owned by the back end that made it.
 *
 * <p>The entries may live on a device. The three accessors say what the host means to do, so that
 * they cross the bus only when they must. An array they return may be longer than the matrix, and
 * is valid until the matrix is next reshaped or passed to the back end. A single-precision matrix
 * has no host access.
 */
public interface Matrix {
  /** Returns the number of rows. */
  int rows();

  /** Returns the number of columns. */
  int columns();

  /** Returns the number of entries. */
  default int size() {
    return rows() * columns();
  }

  default boolean hasShapeOf(Matrix other) {
    return rows() == other.rows() && columns() == other.columns();
  }

  /** Tells whether a matrix is square, and fits into this one, packed, from the offset on. */
  default boolean holdsPacked(Matrix square, int offset) {
    return square.rows() == square.columns()
        && offset >= 0
        && offset <= size() - Packed.length(square.rows());
  }

  /** Refuses a shape that no array can hold. */
  static void requireShape(int rows, int columns) {
    if (rows < 0 || columns < 0 || (long) rows * columns > Integer.MAX_VALUE - 8) {
      throw new IllegalArgumentException("a dense matrix cannot be " + rows + " by " + columns);
    }
  }

  /**
   * Changes the shape, reusing the storage if it is large enough. The entries are kept, in their
   * order, if their number stays the same, and become undefined otherwise.
   */
  Matrix reshape(int rows, int columns);

  /** Returns the entries, which the caller will not change. */
  double[] read();

  /** Returns the entries, which the caller may change. */
  double[] modify();

  /** Returns storage with undefined contents, in which the caller sets every entry it needs. */
  double[] overwrite();

  /**
   * Tells whether a device holds the entries, so that the accessors above may have to move them.
   */
  default boolean isOnDevice() {
    return false;
  }

  /** Copies a stretch of the entries to the same positions of an array. The matrix stays put. */
  default void readStretch(int offset, int length, double[] to) {
    System.arraycopy(read(), offset, to, offset, length);
  }

  /** Sets a stretch of the entries from the same positions of an array. The matrix stays put. */
  default void writeStretch(double[] from, int offset, int length) {
    System.arraycopy(from, offset, modify(), offset, length);
  }
}
