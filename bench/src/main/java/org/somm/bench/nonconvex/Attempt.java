package org.somm.bench.nonconvex;

import org.somm.solver.Counts;

/**
 * One solve, after its check.
 *
 * @param subject what was solved
 * @param status the solver's in lower case, or why there is none
 * @param objective in the file's own sense, or NaN
 * @param feasible whether the point is feasible with that objective, by the checker if there is one
 * @param fault an {@code optimal} that the checker denies, or a crash; or nothing
 */
public record Attempt(
    Subject subject,
    String status,
    double objective,
    boolean feasible,
    Counts counts,
    double seconds,
    String fault) {
  /**
   * What is known of a problem beforehand.
   *
   * @param reference the known objective, or NaN
   */
  public record Subject(String name, int variables, boolean maximizes, double reference) {
    /** Returns by how much an objective is worse than another; it is negative if it is better. */
    double shortfall(double objective, double other) {
      return maximizes ? other - objective : objective - other;
    }
  }

  static Attempt crashed(Subject subject, String cause) {
    return new Attempt(subject, "fault", Double.NaN, false, new Counts(0, 0, 0, 0, 0), 0, cause);
  }

  /** Returns the opening iterations and Newton systems. */
  public int steps() {
    return counts.opening() + counts.newton();
  }

  boolean isOptimal() {
    return status.equals("optimal") && fault.isEmpty();
  }

  /** Tells whether it is optimal, and no worse than any reference by more than a share of that. */
  boolean reaches(double share) {
    double reference = subject.reference();
    return isOptimal()
        && (Double.isNaN(reference)
            || subject.shortfall(objective, reference) <= share * Math.abs(reference));
  }
}
