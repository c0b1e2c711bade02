package org.somm.solver.course;

import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Solution;
import org.somm.solver.Snapshot;
import org.somm.solver.multiplier.Augmented;
import org.somm.solver.multiplier.MultiplierMethod;
import org.somm.solver.multiplier.SaddleCheck;
import org.somm.solver.state.Context;
import org.somm.solver.state.Monitor;

/** Runs the multiplier method by itself on a nonlinear problem, and leaves the saddles it finds. */
final class MultiplierCourse {
  private static final int MAX_SADDLES = 10;

  /** A larger first penalty slows the first minimisation, and a smaller one may not bound it. */
  private static final double PENALTY_MARGIN = 2;

  private final Context context;
  private final Monitor monitor;

  MultiplierCourse(Context context) {
    this.context = context;
    monitor = context.monitor;
  }

  /** Runs from a start that may be far from any solution. */
  void runCold(Solution start, int patience) {
    context.isFar = true;
    run(start, naturalPenalty(start), patience);
    context.isFar = false;
  }

  /**
   * Returns a penalty at which the constraints outweigh the objective at a cold start, in curvature
   * and in slope. It makes the method indifferent to the units of f and g.
   */
  private double naturalPenalty(Solution start) {
    Evaluation at = context.problem.evaluate(start.x());
    if (!(at.jacobian() instanceof SparseMatrix jacobian)
        || !(Lagrangian.hessian(at, start.multipliers()) instanceof SparseMatrix hessian)) {
      return 1;
    }
    int n = jacobian.columns();
    double column = Vectors.norm(jacobian.values()) / Math.sqrt(n);
    double curvature = 0;
    for (int j = 0; j < n; j++) {
      curvature += Math.abs(hessian.get(j, j)) / n;
    }
    double slope = Vectors.norm(at.gradient()) / (1 + Vectors.norm(at.constraints()));
    double penalty = PENALTY_MARGIN * Math.max(curvature / column, slope) / column;
    return penalty > 0 && Double.isFinite(penalty) ? Math.max(1e-4, Math.min(1e4, penalty)) : 1;
  }

  void run(Solution start, double penalty, int patience) {
    Augmented end =
        new MultiplierMethod(context).run(start.x(), start.multipliers(), penalty, patience);
    for (int saddles = 0; monitor.solved() && saddles < MAX_SADDLES; saddles++) {
      SaddleCheck.Escape escape = SaddleCheck.escape(context, end);
      if (escape == null) {
        return;
      }
      monitor.decide("leaving a saddle point along a direction of negative curvature");
      monitor.forgetBest();
      Augmented next =
          new MultiplierMethod(context).run(escape.x(), end.updated(), end.penalty(), patience);
      double before = end.functions().objective();
      if (!monitor.solved()
          || next.functions().objective()
              > before - 10 * context.options.tolerance() * (1 + Math.abs(before))) {
        // Coming back shows that the point was a minimum, which a larger penalty would have
        // revealed.
        if (monitor.solved() || !escape.certain()) {
          monitor.forgetBest();
          context.record(Snapshot.Stage.MULTIPLIER, end.solution(), end.penalty());
        }
        return;
      }
      end = next;
    }
  }
}
