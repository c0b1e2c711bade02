package org.somm.solver.newton;

import java.util.Arrays;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Lanczos;
import org.somm.linalg.dense.NumericalException;
import org.somm.linalg.factor.SymmetricSystem;

/**
 * Corrects the inertia of a Newton matrix M: factorises M + shift·S for about the least shift at
 * which it is positive definite, on the null space of the equalities if it is bordered by some. S
 * is a positive diagonal.
 */
public final class ShiftedFactor {

  /**
   * Beyond this share of the diagonal, a failed factorisation means indefiniteness, not rounding.
   */
  private static final double ROUNDING_SHARE = 1e-15;

  /** This much on the diagonal of an equality keeps its multiplier finite if its gradient is 0. */
  private static final double DUAL_SHIFT = 1e-13;

  private static final double FIRST_SHIFT = 1e-4;

  /** The search starts this far below the last shift, since the need can fall fast. */
  private static final double RELIEF = 30;

  private static final double GROWTH = 3;
  private static final double FIRST_GROWTH = 30;
  private static final double SMALLEST = 1e-20;
  private static final double LARGEST = 1e60;

  private final Backend backend;
  private final int equalities;
  private double[] scales = {};
  private double shift;
  private double lastShift;

  /** Creates the helper, which remembers the shift from one matrix to the next. */
  public ShiftedFactor(Backend backend, int equalities) {
    this.backend = backend;
    this.equalities = equalities;
  }

  /** Returns the S that measures each variable against its own size. */
  public static double[] relativeTo(double[] x) {
    return Arrays.stream(x).map(value -> 1 / (1 + value * value)).toArray();
  }

  /** Factorises with a shift of at least {@code least}. */
  public void factor(SymmetricSystem system, double[] metric, double least) {
    scales = metric;
    double[] diagonal = new double[metric.length + equalities];
    system.diagonal(diagonal);
    double[] shifts = Vectors.filled(diagonal.length, -DUAL_SHIFT);
    for (shift = least; shift < LARGEST; shift = next(least)) {
      for (int j = 0; j < metric.length; j++) {
        shifts[j] = shift * metric[j] + ROUNDING_SHARE * Math.abs(diagonal[j]);
      }
      if (system.factor(shifts)) {
        lastShift = shift > least ? Math.max(shift, SMALLEST) : lastShift;
        return;
      }
    }
    throw new NumericalException("no shift makes the Newton matrix positive definite");
  }

  private double next(double least) {
    if (shift == least) {
      return Math.max(GROWTH * least, lastShift == 0 ? FIRST_SHIFT : lastShift / RELIEF);
    }
    return shift * (lastShift == 0 ? FIRST_GROWTH : GROWTH);
  }

  /** Returns the shift of the last factorisation. */
  public double shift() {
    return shift;
  }

  /** Adds shift·S·v to {@code out}. */
  public void addShift(double[] v, double[] out) {
    for (int j = 0; j < v.length; j++) {
      out[j] += shift * scales[j] * v[j];
    }
  }

  /** Returns vᵀ·S·v. */
  public double squaredLength(double[] v) {
    double sum = 0;
    for (int j = 0; j < v.length; j++) {
      sum += scales[j] * v[j] * v[j];
    }
    return sum;
  }

  /**
   * A direction d with dᵀ·S·d = 1, in the null space of the equalities.
   *
   * @param curvature at least dᵀ·M·d
   */
  public record Bend(double[] direction, double curvature) {}

  /** Returns about the direction of least curvature of the matrix last factorised. */
  public Bend leastCurvature(SymmetricSystem system) {
    double[] roots = Arrays.stream(scales).map(Math::sqrt).toArray();
    Lanczos largestOfInverse =
        Lanczos.smallest(
            backend,
            roots.length,
            (v, out) -> {
              double[] solved = solveScaled(system, roots, v);
              Arrays.setAll(out, j -> -roots[j] * solved[j]);
            },
            0,
            30);
    // One more inverse iteration clears out the stiff directions, which would ruin the curvature.
    double[] direction = solveScaled(system, roots, largestOfInverse.vector());
    Vectors.scale(1 / Math.sqrt(squaredLength(direction)), direction);
    return new Bend(direction, -1 / largestOfInverse.value() - shift);
  }

  private double[] solveScaled(SymmetricSystem system, double[] roots, double[] v) {
    double[] right = new double[v.length + equalities];
    for (int j = 0; j < v.length; j++) {
      right[j] = roots[j] * v[j];
    }
    system.solve(right);
    return Arrays.copyOf(right, v.length);
  }
}
