package org.somm.linalg.dense;

import java.util.List;

/**
 * A vector that lives on a back end. On a device it stays there until the host asks for its
 * entries. The arrays that it hands out have exactly its length.
 */
public final class Vector {
  private final Backend backend;
  private final Matrix column;

  private Vector(Backend backend, Matrix column) {
    this.backend = backend;
    this.column = column;
  }

  /** Returns a vector that shares the array. */
  public static Vector of(Backend backend, double[] entries) {
    return new Vector(backend, backend.wrap(entries));
  }

  /** Returns a new vector of zeros. */
  public static Vector zeros(Backend backend, int length) {
    return new Vector(backend, backend.matrix(length, 1));
  }

  /** Returns a new vector of zeros, with the length of this one and in the same place. */
  public Vector zeros() {
    return new Vector(backend, backend.zerosLike(column));
  }

  public int length() {
    return column.rows();
  }

  /** Returns the matrix of one column that holds the entries. It must keep its shape. */
  public Matrix column() {
    return column;
  }

  /** See {@link Matrix#isOnDevice}. */
  public boolean isOnDevice() {
    return column.isOnDevice();
  }

  /** See {@link Matrix#read}. */
  public double[] read() {
    return column.read();
  }

  /** See {@link Matrix#modify}. */
  public double[] modify() {
    return column.modify();
  }

  /** See {@link Matrix#overwrite}. */
  public double[] overwrite() {
    return column.overwrite();
  }

  /** Sets this ← a·x + b·y, and returns it. Only x may be this. */
  public Vector set(double a, Vector x, double b, Vector y) {
    return set(new double[] {a, b}, x.column, y.column);
  }

  /** Sets this ← a·x + b·y + c·z, and returns it. Only x may be this. */
  public Vector set(double a, Vector x, double b, Vector y, double c, Vector z) {
    return set(new double[] {a, b, c}, x.column, y.column, z.column);
  }

  /** Sets this ← Σ factors[k]·terms[k], and returns it. Only the first term may be this. */
  public Vector set(double[] factors, List<Vector> terms) {
    return set(factors, terms.stream().map(Vector::column).toArray(Matrix[]::new));
  }

  private Vector set(double[] factors, Matrix... terms) {
    backend.entrywise().combine(factors, terms, column);
    return this;
  }

  /** Sets this ← other, and returns it. */
  public Vector copy(Vector other) {
    return set(new double[] {1}, other.column);
  }

  /** Adds factor·other, and returns this. */
  public Vector add(double factor, Vector other) {
    return set(1, this, factor, other);
  }

  /** Multiplies in place, and returns this. */
  public Vector scale(double factor) {
    return set(new double[] {factor}, column);
  }

  /** Multiplies each entry by the same one of {@code weights}, and returns this. */
  public Vector multiplyEntries(Vector weights) {
    backend.multiplyEntries(weights.column, column);
    return this;
  }

  /** Returns this + factor·other, as a new vector. */
  public Vector plus(double factor, Vector other) {
    return zeros().set(1, this, factor, other);
  }

  /** Returns a multiple, as a new vector. */
  public Vector times(double factor) {
    return zeros().set(new double[] {factor}, column);
  }

  /** Sets this ← A·x for the matrix whose columns are the family, and returns it. */
  public Vector setProduct(MatrixFamily columns, double[] x) {
    columns.combine(x, column);
    return this;
  }

  /** Returns Aᵀ·this, for such a matrix. */
  public double[] innerProducts(MatrixFamily columns) {
    double[] products = new double[columns.size()];
    columns.innerProducts(column, products);
    return products;
  }

  public double dot(Vector other) {
    return backend.entrywise().dot(column, other.column);
  }

  public double norm() {
    return Math.sqrt(dot(this));
  }

  public double distance(Vector other) {
    return plus(-1, other).norm();
  }

  public double maxAbs() {
    return backend.entrywise().maxAbs(column);
  }
}
