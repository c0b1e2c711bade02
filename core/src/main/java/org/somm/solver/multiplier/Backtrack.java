package org.somm.solver.multiplier;

/**
 * A trial of a line search that was refused, and models of the merit that say where to try next.
 *
 * @param slope the derivative of the merit at the start, which is negative
 * @param length the share of the Newton step that was tried
 * @param change the change of the merit there
 */
record Backtrack(double slope, double length, double change) {
  /** The least and the most of the length that a parabola is trusted to keep. */
  private static final double SHORTEST = 0.1;

  private static final double LONGEST = 0.6;

  /** The same for a kink, which is fitted to more data. */
  private static final double SHORTEST_AT_KINK = 0.02;

  private static final double LONGEST_AT_KINK = 0.8;

  /** Returns the length that minimises the parabola through the data. */
  double byParabola() {
    double share = parabola();
    return length * (share > SHORTEST ? Math.min(LONGEST, share) : SHORTEST);
  }

  private double parabola() {
    return -slope * length / (2 * (change - slope * length));
  }

  /**
   * Returns the length that minimises the Newton model plus k·max(0, t − t₀)²/2, which is the merit
   * where a constraint becomes active at t₀. A parabola stops short of the kink, and the next step
   * would run into the same constraint. This length lies just past it.
   *
   * @param finalSlope the derivative of the merit at the trial
   */
  double byKink(double finalSlope) {
    double excess = change - slope * length * (1 - length / 2);
    double excessSlope = finalSlope - slope * (1 - length);
    double kink = length - 2 * excess / excessSlope;
    if (!(excess > 0 && excessSlope > 0 && kink > 0)) {
      return byParabola();
    }
    double k = excessSlope / (length - kink);
    double share = Math.max(parabola(), (k * kink - slope) / (k - slope) / length);
    return length
        * (share > SHORTEST_AT_KINK ? Math.min(LONGEST_AT_KINK, share) : SHORTEST_AT_KINK);
  }
}
