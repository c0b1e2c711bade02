package org.somm.linalg;

import java.util.Arrays;
import org.somm.Internal;

/** Arithmetic on whole vectors. */
@Internal
public final class Vectors {
  /** A long sum is taken in pieces of this length. */
  private static final int SUMMED = 4_096;

  private Vectors() {}

  /** Returns ⟨a, b⟩. */
  public static double dot(double[] a, double[] b) {
    return dot(a, b, a.length);
  }

  /** Returns the dot product of the first entries. */
  public static double dot(double[] a, double[] b, int length) {
    if (length < 2 * Parallel.PIECE) {
      return dot(a, 0, b, 0, length);
    }
    // The pieces are the same for any number of threads, and so is the rounding.
    double[] sums = new double[(length - 1) / SUMMED + 1];
    Parallel.over(
        sums.length,
        length,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            sums[k] = dot(a, k * SUMMED, b, k * SUMMED, Math.min(SUMMED, length - k * SUMMED));
          }
        });
    double sum = 0;
    for (double part : sums) {
      sum += part;
    }
    return sum;
  }

  /** Returns the dot product of two stretches of the given length. */
  public static double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    // The JIT may not reorder a sum, so four sums keep the pipeline full.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < length; i += 4) {
      s0 += a[fromA + i] * b[fromB + i];
      s1 += a[fromA + i + 1] * b[fromB + i + 1];
      s2 += a[fromA + i + 2] * b[fromB + i + 2];
      s3 += a[fromA + i + 3] * b[fromB + i + 3];
    }
    for (; i < length; i++) {
      s0 += a[fromA + i] * b[fromB + i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Returns the Euclidean norm. */
  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** Returns the Euclidean norm of a stretch of the given length. */
  public static double norm(double[] a, int from, int length) {
    return Math.sqrt(dot(a, from, a, from, length));
  }

  /** Returns ‖a − b‖. */
  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(sum);
  }

  /** Returns the largest magnitude, or NaN if there is one. */
  public static double maxAbs(double[] a) {
    double largest = 0;
    for (double value : a) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** Returns the sum of the magnitudes. */
  public static double sumAbs(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += Math.abs(value);
    }
    return sum;
  }

  /** Tells whether every entry is zero. */
  public static boolean isZero(double[] a) {
    for (double value : a) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }

  /** Adds factor·x to y. */
  public static void addScaled(double factor, double[] x, double[] y) {
    Parallel.over(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            y[i] += factor * x[i];
          }
        });
  }

  /** Overwrites {@code out}, which may be either argument, with a + factor·b. */
  public static void combine(double[] a, double factor, double[] b, double[] out) {
    Parallel.over(
        a.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            out[i] = a[i] + factor * b[i];
          }
        });
  }

  /** Returns a + factor·b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    combine(a, factor, b, sum);
    return sum;
  }

  /** Multiplies a vector in place. */
  public static void scale(double factor, double[] a) {
    Parallel.over(
        a.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            a[i] *= factor;
          }
        });
  }

  /** Returns factor·a. */
  public static double[] times(double factor, double[] a) {
    double[] product = new double[a.length];
    Parallel.over(
        a.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            product[i] = factor * a[i];
          }
        });
    return product;
  }

  /** Copies one vector over another. */
  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
  }

  /** Returns a vector of equal entries. */
  public static double[] filled(int length, double value) {
    double[] vector = new double[length];
    Arrays.fill(vector, value);
    return vector;
  }

  /** Returns the position of the first entry that is NaN or infinite, or −1. */
  public static int firstNotFinite(double[] a) {
    for (int i = 0; i < a.length; i++) {
      if (!Double.isFinite(a[i])) {
        return i;
      }
    }
    return -1;
  }
}
