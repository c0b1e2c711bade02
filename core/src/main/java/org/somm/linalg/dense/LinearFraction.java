package org.somm.linalg.dense;

import java.util.function.DoubleUnaryOperator;

/**
 * The function (p·w + q·(1 − w))/(r·w + s·(1 − w)) of a weight w between 0 and 1. With coefficients
 * that are not negative, nothing in it cancels.
 */
public record LinearFraction(double p, double q, double r, double s)
    implements DoubleUnaryOperator {
  public static final LinearFraction IDENTITY = new LinearFraction(1, 0, 1, 1);

  @Override
  public double applyAsDouble(double w) {
    return (p * w + q * (1 - w)) / (r * w + s * (1 - w));
  }

  /** Returns 1/(shift + this). */
  public LinearFraction inverseOfShifted(double shift) {
    return new LinearFraction(r, s, p + shift * r, q + shift * s);
  }

  /** Returns this/(shift + this). */
  public LinearFraction shareOfShifted(double shift) {
    return new LinearFraction(p, q, p + shift * r, q + shift * s);
  }
}
