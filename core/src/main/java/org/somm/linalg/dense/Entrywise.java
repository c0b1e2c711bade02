package org.somm.linalg.dense;

import org.jspecify.annotations.Nullable;

/**
 * The passes over the entries of matrices, which cost less than moving those to or from a device.
 * So each runs where its arguments are. They are in double precision, and a wrong shape is an
 * {@link IllegalArgumentException}.
 */
public interface Entrywise {
  /** What a square matrix holds of a symmetric one. */
  enum Part {
    /** The lower triangle. The rest is undefined. */
    LOWER,
    /** Both triangles. If they differ, their mean counts. */
    FULL
  }

  /**
   * Sets out ← Σ factors[k]·terms[k]. Of the terms, which are at least one, the first may be out.
   */
  void combine(double[] factors, Matrix[] terms, Matrix out);

  /** Returns the sum of the entrywise product. The two may be the same. */
  double dot(Matrix a, Matrix b);

  /** Returns the largest magnitude, if all entries are finite. */
  double maxAbs(Matrix a);

  /** Gives {@code to} the shape and entries of {@code count} columns from the {@code first} on. */
  void copyColumns(Matrix from, int first, int count, Matrix to);

  /** Multiplies each column by its factor. */
  void scaleColumns(double[] factors, Matrix a);

  /** Overwrites a square with the matrix that is {@link Packed} from the offset on. */
  void unpack(Matrix packed, int offset, Part part, Matrix square);

  /**
   * Overwrites the stretch of {@code packed} from the offset on with a symmetric matrix.
   *
   * @param plus what has that same stretch added, if anything
   */
  void pack(Matrix square, Part part, @Nullable Matrix plus, Matrix packed, int offset);

  /** Overwrites a matrix with weights. It has a row for each of their values. */
  void weighPairs(PairWeights weights, Matrix out);

  /** Gives {@code to} the shape and entries of the transpose. */
  void transpose(Matrix from, Matrix to);

  /**
   * Overwrites column j of {@code out} with the entries of Qᵀ·Aⱼ·P, given Qᵀ. P is as many columns
   * of {@code side} as fit, from the {@code first} on.
   */
  void rotate(SymmetricTerms terms, Matrix transposed, Matrix side, int first, Matrix out);

  /** Multiplies row i of a by the root of the magnitude of entry offset + i of the weights. */
  void weighRows(Matrix weights, int offset, Matrix a);
}
