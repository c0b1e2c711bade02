package org.somm.linalg;

import org.somm.Internal;

/** Loops over the rows of a factor, shared among threads. Its rank is a multiple of four. */
@Internal
public final class RowProducts {

  /** A share of a loop must have this many entries of the factor to repay waking a thread. */
  private static final int LEAST_SHARE = 30_000;

  /** Works on the rows from one up to another, and returns its part of a sum. */
  public interface Stretch {
    double sum(int from, int to);
  }

  private RowProducts() {}

  /** Returns the least rank that is allowed and at least the given one. */
  public static int padded(int rank) {
    return Math.max(4, (rank + 3) / 4 * 4);
  }

  /** Returns the sum over all rows. */
  public static double sum(int rows, int rank, int threads, Stretch stretch) {
    int shares = (int) Math.max(1, Math.min(threads, (long) rows * rank / LEAST_SHARE));
    double[] sums = new double[shares];
    Parallel.run(
        shares,
        k ->
            sums[k] =
                stretch.sum(
                    (int) ((long) rows * k / shares), (int) ((long) rows * (k + 1) / shares)));
    double sum = 0;
    for (double part : sums) {
      sum += part;
    }
    return sum;
  }

  /** Adds a row of S·V to that of {@code out}, or overwrites it, for a symmetric S. */
  public static void multiply(
      SparseMatrix matrix, int row, double[] v, int rank, boolean adds, double[] out) {
    int[] indices = matrix.indices();
    double[] values = matrix.values();
    int from = matrix.starts()[row];
    int to = matrix.starts()[row + 1];
    // Four sums stay in registers, which the JIT compiler does not manage with a loop over the
    // rank.
    for (int c = 0, at = row * rank; c < rank; c += 4, at += 4) {
      double s0 = adds ? out[at] : 0;
      double s1 = adds ? out[at + 1] : 0;
      double s2 = adds ? out[at + 2] : 0;
      double s3 = adds ? out[at + 3] : 0;
      for (int k = from; k < to; k++) {
        int source = indices[k] * rank + c;
        double value = values[k];
        s0 += value * v[source];
        s1 += value * v[source + 1];
        s2 += value * v[source + 2];
        s3 += value * v[source + 3];
      }
      out[at] = s0;
      out[at + 1] = s1;
      out[at + 2] = s2;
      out[at + 3] = s3;
    }
  }

  /** Returns the entries of V·Rᵀ + R·Vᵀ in the given rows and columns. */
  public static double[] sample(
      double[] v, double[] factor, int rank, int[] rows, int[] columns, int threads) {
    double[] samples = new double[rows.length];
    sum(
        samples.length,
        rank,
        threads,
        (from, to) -> {
          for (int t = from; t < to; t++) {
            int i = rows[t] * rank;
            int j = columns[t] * rank;
            double one = Vectors.dot(v, i, factor, j, rank);
            samples[t] = one + (i == j ? one : Vectors.dot(v, j, factor, i, rank));
          }
          return 0;
        });
    return samples;
  }
}
