package org.somm.solver.interior.nonlinear;

import java.util.ArrayList;
import java.util.List;

/**
 * Accepts a step that lowers the violation θ or the barrier objective φ, beside the point that it
 * leaves and earlier ones. The rules and their constants are those of Wächter and Biegler (2006).
 */
final class Filter {

  /** The share of θ by which it must fall, and the multiple of θ by which φ must. */
  private static final double VIOLATION_MARGIN = 1e-5;

  private static final double OBJECTIVE_MARGIN = 1e-8;
  private static final double ARMIJO = 1e-4;

  /** A step aims at φ if α·|slope| to the first power exceeds θ to the second. */
  private static final double SLOPE_POWER = 2.3;

  private static final double VIOLATION_POWER = 1.1;

  /** No gain in θ excuses a step that multiplies φ by this much. */
  private static final double LARGEST_RISE = 1e5;

  private static final double ROUNDING = 50 * Math.ulp(1.0);

  /** All that the filter sees of a point. The barrier objective is φ = objective + μ·barrier. */
  record Measures(double violation, double objective, double barrier) {
    double value(double mu) {
      return objective + mu * barrier;
    }
  }

  private final List<Measures> entries = new ArrayList<>();
  private final double ceiling;
  private final double small;
  private double mu;

  /**
   * Creates an empty filter.
   *
   * @param ceiling the largest θ that is ever accepted
   * @param small the θ below which a step that aims at φ must lower it
   */
  Filter(double ceiling, double small) {
    this.ceiling = ceiling;
    this.small = small;
  }

  /** Sets μ. A new one is a new problem, for which the entries no longer hold. */
  void use(double newMu) {
    if (newMu != mu) {
      mu = newMu;
      clear();
    }
  }

  void clear() {
    entries.clear();
  }

  /** Judges a step of the given length, along a direction in which φ has the given slope. */
  boolean accepts(Measures from, Measures trial, double length, double slope) {
    double rise = trial.value(mu) - from.value(mu);
    if (!(trial.violation <= ceiling && rise <= LARGEST_RISE * (10 + Math.abs(from.value(mu))))) {
      return false;
    }
    boolean gains =
        (from.violation <= small && aimsAtObjective(from, length, slope))
            ? descends(from, trial, length, slope)
            : improves(trial, from);
    return gains && entries.stream().allMatch(entry -> improves(trial, entry));
  }

  /** Notes a step that is taken. Unless φ paid for it, no later point may undo it. */
  void take(Measures from, Measures trial, double length, double slope) {
    if (!aimsAtObjective(from, length, slope) || !descends(from, trial, length, slope)) {
      entries.add(from);
    }
  }

  private static boolean aimsAtObjective(Measures from, double length, double slope) {
    return slope < 0
        && length * Math.pow(-slope, SLOPE_POWER) > Math.pow(from.violation, VIOLATION_POWER);
  }

  private boolean descends(Measures from, Measures trial, double length, double slope) {
    return trial.value(mu) <= from.value(mu) + ARMIJO * length * slope + noise(from);
  }

  private boolean improves(Measures trial, Measures old) {
    return trial.violation < (1 - VIOLATION_MARGIN) * old.violation
        || trial.value(mu) <= old.value(mu) - OBJECTIVE_MARGIN * old.violation + noise(old);
  }

  private double noise(Measures point) {
    return ROUNDING * (Math.abs(point.objective) + mu * Math.abs(point.barrier));
  }
}
