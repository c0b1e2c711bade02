package org.somm.solver.state;

import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Solution;

/**
 * A primal-dual point whose long vectors live on the back end. Nothing in it changes afterwards.
 */
public record Iterate(double[] x, Vector slack, Vector multipliers) {
  public static Iterate of(Backend backend, Solution point) {
    return new Iterate(
        point.x(), Vector.of(backend, point.slack()), Vector.of(backend, point.multipliers()));
  }

  /** Returns the point on the host. */
  public Solution solution() {
    return new Solution(x, slack.read(), multipliers.read());
  }
}
