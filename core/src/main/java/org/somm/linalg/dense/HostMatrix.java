package org.somm.linalg.dense;

/** A matrix on the Java heap, in double or in single precision. */
final class HostMatrix implements Matrix {
  final boolean single;
  double[] doubles = new double[0];
  float[] floats = new float[0];
  private int rows;
  private int columns;

  HostMatrix(int rows, int columns, boolean single) {
    this.single = single;
    reshape(rows, columns);
  }

  /** Wraps an array as one column. */
  HostMatrix(double[] entries) {
    single = false;
    doubles = entries;
    rows = entries.length;
    columns = 1;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  /** Returns the leading dimension, which BLAS wants positive even for an empty matrix. */
  int stride() {
    return Math.max(1, rows);
  }

  @Override
  public Matrix reshape(int newRows, int newColumns) {
    Matrix.requireShape(newRows, newColumns);
    rows = newRows;
    columns = newColumns;
    if (single && floats.length < size()) {
      floats = new float[size()];
    } else if (!single && doubles.length < size()) {
      doubles = new double[size()];
    }
    return this;
  }

  @Override
  public double[] read() {
    if (single) {
      throw new IllegalArgumentException("this operation needs a double-precision matrix");
    }
    return doubles;
  }

  @Override
  public double[] modify() {
    return read();
  }

  @Override
  public double[] overwrite() {
    return read();
  }

  void copyFrom(HostMatrix from) {
    reshape(from.rows, from.columns);
    int size = size();
    if (single && from.single) {
      System.arraycopy(from.floats, 0, floats, 0, size);
    } else if (single) {
      for (int i = 0; i < size; i++) {
        floats[i] = (float) from.doubles[i];
      }
    } else if (from.single) {
      for (int i = 0; i < size; i++) {
        doubles[i] = from.floats[i];
      }
    } else {
      System.arraycopy(from.doubles, 0, doubles, 0, size);
    }
  }

  void multiplyEntries(HostMatrix weights) {
    int size = size();
    if (single) {
      for (int i = 0; i < size; i++) {
        floats[i] *= weights.floats[i];
      }
    } else {
      for (int i = 0; i < size; i++) {
        doubles[i] *= weights.doubles[i];
      }
    }
  }

  /** Multiplies the entries, or only the lower triangle. Zero clears even a NaN, as in BLAS. */
  void scale(double factor, boolean lowerOnly) {
    for (int j = 0; j < columns; j++) {
      for (int k = j * rows + (lowerOnly ? j : 0); k < (j + 1) * rows; k++) {
        if (single) {
          floats[k] = factor == 0 ? 0 : (float) (factor * floats[k]);
        } else {
          doubles[k] = factor == 0 ? 0 : factor * doubles[k];
        }
      }
    }
  }

  void swapColumns(int first, int second) {
    Object entries = single ? floats : doubles;
    Object saved = single ? new float[rows] : new double[rows];
    System.arraycopy(entries, first * rows, saved, 0, rows);
    System.arraycopy(entries, second * rows, entries, first * rows, rows);
    System.arraycopy(saved, 0, entries, second * rows, rows);
  }

  boolean lowerIsFinite() {
    for (int j = 0; j < columns; j++) {
      for (int k = j * rows + j; k < (j + 1) * rows; k++) {
        if (!Double.isFinite(single ? floats[k] : doubles[k])) {
          return false;
        }
      }
    }
    return true;
  }
}
