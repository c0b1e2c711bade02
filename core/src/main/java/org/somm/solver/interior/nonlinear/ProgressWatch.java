package org.somm.solver.interior.nonlinear;

/** Watches the steps on one problem, and tells when they need help or have stalled. */
final class ProgressWatch {

  /** A violation θ below this is not what blocks a step. */
  private static final double FEASIBLE = 1e-6;

  /** This many steps in a row below the given length are jammed against the boundary. */
  private static final int JAMMED_STEPS = 3;

  private static final double JAMMED_LENGTH = 0.05;

  /** Short steps at a smaller θ are due to curvature, and restoring would lose a near solution. */
  private static final double JAMMED_VIOLATION = 1e-4;

  /** Failed searches in a row, after which the multipliers are suspect, and after which all is. */
  private static final int SUSPECT = 2;

  private static final int HOPELESS = 4;

  /** The steps allowed without a gain in the residual, the violation, μ or the objective. */
  private static final int PATIENCE = 25;

  /** A smaller relative change of the objective is no gain. */
  private static final double OBJECTIVE_GAIN = 1e-6;

  /** What to do next. */
  enum Advice {
    GO_ON,
    ESTIMATE_MULTIPLIERS,
    RESTORE,
    STOP
  }

  private double residualMark = Double.POSITIVE_INFINITY;
  private double violationMark = Double.POSITIVE_INFINITY;
  private double muMark = Double.POSITIVE_INFINITY;
  private double objectiveMark = Double.POSITIVE_INFINITY;
  private int idle;
  private int jammed;
  private int failures;

  /** Takes the length of a step, and the measures of the point that it reached. */
  Advice after(double length, Filter.Measures point, double mu, double residual) {
    boolean infeasible = point.violation() > FEASIBLE;
    failures = length > 0 ? 0 : failures + 1;
    jammed = length < JAMMED_LENGTH && point.violation() > JAMMED_VIOLATION ? jammed + 1 : 0;
    idle++;
    if (residual < residualMark / 2) {
      residualMark = residual;
      idle = 0;
    }
    if (infeasible && point.violation() < 0.9 * violationMark) {
      violationMark = point.violation();
      idle = 0;
    }
    if (mu < muMark / 2) {
      muMark = mu;
      idle = 0;
    }
    if (Math.abs(point.objective() - objectiveMark)
        > OBJECTIVE_GAIN * Math.abs(point.objective()) + Math.ulp(1.0)) {
      objectiveMark = point.objective();
      idle = 0;
    }
    if (infeasible && (failures > 0 || jammed >= JAMMED_STEPS || idle > PATIENCE)) {
      return Advice.RESTORE;
    }
    if (failures >= HOPELESS || idle > PATIENCE) {
      return Advice.STOP;
    }
    return failures == SUSPECT ? Advice.ESTIMATE_MULTIPLIERS : Advice.GO_ON;
  }
}
