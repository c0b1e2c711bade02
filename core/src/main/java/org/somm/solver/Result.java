package org.somm.solver;

import java.util.List;
import org.somm.Internal;
import org.somm.problem.Solution;

/** The outcome of a solve. */
public final class Result {
  private final Status status;
  private final String message;
  private final Solution solution;
  private final double objective;
  private final Residuals residuals;
  private final Counts counts;
  private final double seconds;
  private final String backend;
  private final List<String> warnings;

  /** Creates a result from the values of its accessors. */
  @Internal
  public Result(
      Status status,
      String message,
      Solution solution,
      double objective,
      Residuals residuals,
      Counts counts,
      double seconds,
      String backend) {
    this(status, message, solution, objective, residuals, counts, seconds, backend, List.of());
  }

  /** Creates a result with warnings. */
  @Internal
  public Result(
      Status status,
      String message,
      Solution solution,
      double objective,
      Residuals residuals,
      Counts counts,
      double seconds,
      String backend,
      List<String> warnings) {
    this.warnings = List.copyOf(warnings);
    this.status = status;
    this.message = message;
    this.solution = solution;
    this.objective = objective;
    this.residuals = residuals;
    this.counts = counts;
    this.seconds = seconds;
    this.backend = backend;
  }

  /** Returns this result in the terms of an equivalent problem. */
  @Internal
  public Result with(Solution point, double value) {
    return new Result(status, message, point, value, residuals, counts, seconds, backend, warnings);
  }

  /** Returns the same point and work, with other words about them. */
  @Internal
  public Result described(Status ending, String cause, List<String> doubts) {
    return new Result(
        ending, cause, solution, objective, residuals, counts, seconds, backend, doubts);
  }

  /** Returns how the solve ended. */
  public Status status() {
    return status;
  }

  /** Returns the status in words, with its cause. */
  public String message() {
    return message;
  }

  /**
   * Returns the best point seen, or the certificate. A proof of infeasibility is in the
   * multipliers: y in the dual cone with Aᵀy = 0 and ⟨b, y⟩ = −1. A proof of unboundedness is in x:
   * a ray with A·x in the cone, Q·x = 0 and ⟨c, x⟩ = −1.
   */
  public Solution solution() {
    return solution;
  }

  /** Returns the objective in the problem's own sense. It is infinite with a certificate. */
  public double objective() {
    return objective;
  }

  /** Returns the residuals of the solution. They are NaN with a certificate. */
  public Residuals residuals() {
    return residuals;
  }

  /** Returns, in words, whatever should make a user doubt or reread the answer. It may be empty. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns the work done. */
  public Counts counts() {
    return counts;
  }

  /** Returns the time that the solve took. */
  public double seconds() {
    return seconds;
  }

  /** Returns the name of the back end that ran. */
  public String backend() {
    return backend;
  }

  @Override
  public String toString() {
    return status + " (" + message + "), objective " + objective + ", " + residuals + ", " + counts;
  }
}
