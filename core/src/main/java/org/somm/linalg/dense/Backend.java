package org.somm.linalg.dense;

import java.util.List;
import org.somm.linalg.SparseMatrix;

/**
 * All the dense linear algebra that the solver needs.
 *
 * <p>A symmetric or triangular argument is read from its lower triangle only. The arguments of one
 * call are distinct matrices from this back end, of one precision unless stated. A wrong shape is
 * an {@link IllegalArgumentException}. An instance serves one thread at a time.
 */
public interface Backend extends AutoCloseable {
  /** Whether an argument is transposed. */
  enum Op {
    PLAIN,
    TRANSPOSED
  }

  /** On which side a triangular factor acts. */
  enum Side {
    LEFT,
    RIGHT
  }

  /** Returns the short name that results carry: {@code native}, {@code java} or {@code cuda}. */
  String name();

  /** Returns a line for the log about the library behind this back end. */
  String description();

  /** Returns how many threads may work at once, each on a {@link #sibling}. */
  default int threads() {
    return 1;
  }

  /**
   * Returns a back end for another thread, which uses no further threads and needs no closing. The
   * two take each other's matrices. There is one only if {@link #threads} exceeds 1.
   */
  default Backend sibling() {
    throw new IllegalStateException("the " + name() + " back end serves one thread");
  }

  /** Returns a matrix of zeros, which lives at most until the back end is closed. */
  Matrix matrix(int rows, int columns);

  /**
   * Returns a matrix of zeros that may be held in single precision. It can be passed to {@link
   * #copy}, {@link #multiply}, {@link #multiplyEntries}, {@link #eigen} and a {@link MatrixFamily}.
   */
  Matrix singleMatrix(int rows, int columns);

  /** Returns a matrix of one column that shares the array on the host. */
  Matrix wrap(double[] entries);

  /** As {@link #matrix}, with the shape of another one and in the same place. */
  default Matrix zerosLike(Matrix other) {
    return matrix(other.rows(), other.columns());
  }

  /** Returns the operations that only pass over entries. */
  Entrywise entrywise();

  /** Starts conjugate gradients on a factor, from a step of zero with the given residual. */
  FactorIteration factorIteration(FactorIteration.Data data, double[] residual);

  /** Returns the family whose i-th member is column i of {@code members}, read column-major. */
  MatrixFamily family(SparseMatrix members);

  /** Gives {@code to} the shape and entries of {@code from}. The precisions may differ. */
  void copy(Matrix from, Matrix to);

  /** Sets c ← α·op(a)·op(b) + β·c. With β = 0 the old c is not read. */
  void multiply(double alpha, Matrix a, Op opA, Matrix b, Op opB, double beta, Matrix c);

  /** Sets the lower triangle of c ← α·op(a)·op(a)ᵀ + β·c. With β = 0 the old c is not read. */
  void gram(double alpha, Matrix a, Op op, double beta, Matrix c);

  /** Multiplies each entry of {@code a} by the same entry of {@code weights}. */
  void multiplyEntries(Matrix weights, Matrix a);

  /**
   * Overwrites the lower triangle of a with L such that a = L·Lᵀ. Returns false, leaving that
   * triangle undefined, if a is not finite and positive definite. The upper triangle is kept.
   */
  boolean cholesky(Matrix a);

  /** Overwrites b with op(L)⁻¹·b or b·op(L)⁻¹. */
  void solveTriangular(Side side, Matrix factor, Op op, Matrix b);

  /** Overwrites b with (L·Lᵀ)⁻¹·b. */
  default void solveCholesky(Matrix factor, Matrix b) {
    solveTriangular(Side.LEFT, factor, Op.PLAIN, b);
    solveTriangular(Side.LEFT, factor, Op.TRANSPOSED, b);
  }

  /** Overwrites the factor L with the lower triangle of (L·Lᵀ)⁻¹. */
  void invertCholesky(Matrix factor);

  /**
   * Overwrites any square matrix with its inverse. Returns false, leaving it undefined, if there is
   * no finite one.
   */
  boolean invert(Matrix a);

  /**
   * Overwrites a with its eigenvectors, and the start of {@code values} with its eigenvalues,
   * ascending.
   *
   * @throws NumericalException if a is not finite or the iteration fails
   */
  void eigen(Matrix a, double[] values);

  /**
   * Tells whether {@link #eigenEach} would now beat the threads on so many matrices of one order.
   */
  default boolean batches(int order, int count) {
    return false;
  }

  /** As {@link #eigen} for each of many matrices in double precision, with its own values. */
  default void eigenEach(List<Matrix> matrices, List<double[]> values) {
    for (int k = 0; k < matrices.size(); k++) {
      eigen(matrices.get(k), values.get(k));
    }
  }

  /** As {@link #eigen}, without the vectors. Destroys a. */
  void eigenvalues(Matrix a, double[] values);

  /**
   * As {@link #eigen}, for the eigenvalues above {@code threshold} only. Reshapes {@code vectors}
   * to hold their eigenvectors and returns their number. Destroys a.
   */
  int eigenAbove(Matrix a, double threshold, double[] values, Matrix vectors);

  /** Frees what the garbage collector cannot. */
  @Override
  default void close() {}
}
