package org.somm.solver.interior.nonlinear;

import org.somm.problem.Solution;

/** A stretch of steps on a {@link Relaxation}, which leads back to the problem itself. */
sealed interface Detour permits Homotopy, Restoration {

  /** What a detour makes of a step. */
  enum Verdict {
    GOING,
    /** The objective has changed, so progress is measured afresh. */
    CHANGED,
    /** The violation has stopped falling, away from any minimiser of it. */
    STALLED,
    /** The violation is at a local minimum. */
    STUCK
  }

  Relaxation relaxation();

  FilterMethod method();

  Verdict after(FilterMethod.Report step);

  /** Returns the point in the terms of the problem itself. */
  default Solution solution() {
    return relaxation().restrict(method().solution());
  }
}
