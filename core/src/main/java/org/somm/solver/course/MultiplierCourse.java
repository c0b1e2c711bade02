package org.somm.solver.course;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;
import org.somm.problem.Solution;
import org.somm.solver.Snapshot;
import org.somm.solver.multiplier.Augmented;
import org.somm.solver.multiplier.ColdStart;
import org.somm.solver.multiplier.MultiplierMethod;
import org.somm.solver.multiplier.SaddleCheck;
import org.somm.solver.state.Context;
import org.somm.solver.state.Monitor;

/** Runs the multiplier method by itself on a nonlinear problem, and leaves the saddles it finds. */
final class MultiplierCourse {
  private static final int MAX_SADDLES = 10;

  /** A multiplier this many times larger than the gradient of f belongs to the violation alone. */
  private static final double DOMINANT = 1e6;

  private final Context context;
  private final Monitor monitor;
  private final BooleanSupplier spent;
  private @Nullable Augmented last;

  /** Prepares runs that stop early once {@code spent} says so. */
  MultiplierCourse(Context context, BooleanSupplier spent) {
    this.spent = spent;
    this.context = context;
    monitor = context.monitor;
  }

  /** Runs from a start that may be far from any solution. */
  private void runCold(Solution start, int patience) {
    ColdStart cold = ColdStart.at(context, start.x());
    leaveSaddles(
        new MultiplierMethod(context, cold)
            .run(cold.x(), context.vector(cold.multipliers()), cold.penalty(), patience, spent),
        patience);
  }

  /** Runs from the given multipliers and penalty, or cold if the user has supplied neither. */
  void run(Solution start, double penalty, int patience) {
    if (Vectors.isZero(start.multipliers())
        && context.options.start().isEmpty()
        && !context.options.keepsUnits()) {
      runCold(start, patience);
    } else {
      leaveSaddles(
          new MultiplierMethod(context)
              .run(start.x(), context.vector(start.multipliers()), penalty, patience, spent),
          patience);
    }
  }

  /**
   * Tells whether the run ended at a stationary point of the violation: its multiplier y has J*y ≈
   * 0 and ⟨y, g⟩ &lt; 0, which proves the linearised constraints infeasible nearby.
   */
  boolean isLocallyInfeasible() {
    if (last == null) {
      return false;
    }
    Evaluation at = last.functions();
    double[] y = last.updated().read();
    double[] pull = new double[last.x().length];
    at.jacobian().applyTransposed(y, pull);
    double size = Vectors.norm(y);
    double violation = -Vectors.dot(y, at.constraints()) / size;
    return size > DOMINANT * Vectors.norm(at.gradient())
        && violation > 100 * context.options.tolerance()
        && Vectors.norm(pull) / size < 1e-3 * Math.min(1, violation);
  }

  private void leaveSaddles(Augmented first, int patience) {
    Augmented end = first;
    last = first;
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
          context.record(Snapshot.Stage.MULTIPLIER, end.iterate(), end.penalty());
        }
        return;
      }
      end = next;
    }
  }
}
