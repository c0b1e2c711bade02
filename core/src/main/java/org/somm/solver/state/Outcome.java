package org.somm.solver.state;

import org.jspecify.annotations.Nullable;
import org.somm.linalg.Limits;
import org.somm.linalg.Parallel;
import org.somm.linalg.dense.NumericalException;
import org.somm.problem.EvaluationException;
import org.somm.problem.Solution;
import org.somm.solver.Status;

/** How the methods ended: with the best point that the monitor holds, or with a certificate. */
public record Outcome(Status status, String message, @Nullable Solution certificate) {
  /** Runs the methods, and turns every way in which they can end into a status. */
  public static Outcome of(Monitor monitor, Runnable methods) {
    Outcome outcome =
        new Outcome(Status.INACCURATE, "progress stopped short of the tolerance", null);
    try {
      Parallel.during(monitor.threads(), () -> Limits.during(monitor::pollClock, methods));
    } catch (Halt halt) {
      outcome = new Outcome(halt.status(), String.valueOf(halt.getMessage()), null);
    } catch (EvaluationException e) {
      outcome = new Outcome(Status.EVALUATION_ERROR, String.valueOf(e.getMessage()), null);
    } catch (NumericalException e) {
      outcome = new Outcome(Status.INACCURATE, "progress stopped, because " + e.getMessage(), null);
    }
    monitor.settle();
    return monitor.solved()
        ? new Outcome(Status.OPTIMAL, "the residuals meet the tolerance", null)
        : outcome;
  }
}
