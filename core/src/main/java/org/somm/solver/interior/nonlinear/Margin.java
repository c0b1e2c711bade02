package org.somm.solver.interior.nonlinear;

import java.util.Arrays;

/**
 * A direction R(x) along which one curved cone is relaxed, to g + σ·R with σ ≥ 0. In the cone's
 * k-th row, R is constant[k] + factor[k]·g[source[k]].
 *
 * @param source the row of g that each row follows, or −1
 * @param weight what a unit of σ counts in the violation
 * @param first the σ to start from
 */
record Margin(
    Structure.Curved block,
    double[] constant,
    int[] source,
    double[] factor,
    double weight,
    double first) {

  /** Returns the margin along a constant stacked direction, not yet sized. */
  static Margin along(Structure.Curved block, double[] direction) {
    int length = block.to() - block.from();
    int[] none = new int[length];
    Arrays.fill(none, -1);
    return new Margin(
        block,
        Arrays.copyOfRange(direction, block.from(), block.to()),
        none,
        new double[length],
        1,
        0);
  }

  Margin sized(double newWeight, double newFirst) {
    return new Margin(block, constant, source, factor, newWeight, newFirst);
  }

  /** Returns the k-th row of R. */
  double at(int k, double[] g) {
    return source[k] < 0 ? constant[k] : constant[k] + factor[k] * g[source[k]];
  }

  /** Adds σ·R to a stacked vector. */
  void add(double sigma, double[] g, double[] out) {
    for (int k = 0; k < source.length; k++) {
      out[block.from() + k] += sigma * at(k, g);
    }
  }
}
