package org.somm.solver.multiplier;

import java.util.function.BooleanSupplier;
import org.somm.linalg.dense.Vector;
import org.somm.solver.Options;
import org.somm.solver.Residuals;
import org.somm.solver.Snapshot;
import org.somm.solver.state.Context;
import org.somm.solver.state.Stall;

/** The method of multipliers: minimise L_c in x, test, update the multipliers. */
public final class MultiplierMethod {
  /** The method has stalled after this many iterations that fail to halve the residual. */
  public static final int PATIENCE = 25;

  /** From this relative residual down, the second-order step needs no inner minimisation. */
  private static final double CLOSE = 1e-3;

  /** A polishing step is slow if it leaves more than this share of the residual. */
  private static final double SLOW = 0.25;

  private final Context context;
  private final Evaluator evaluator;
  private final SecondOrderUpdate secondOrder;
  private final Scheme scheme;

  public MultiplierMethod(Context context) {
    this(context, new Evaluator(context, false), PrimalDual.STIFF);
  }

  /** Creates the method for a cold start, where single precision is enough at first. */
  public MultiplierMethod(Context context, ColdStart start) {
    this(context, new Evaluator(context, true), start.stiffness());
  }

  private MultiplierMethod(Context context, Evaluator evaluator, double stiffness) {
    this.context = context;
    this.evaluator = evaluator;
    secondOrder = new SecondOrderUpdate(context, evaluator);
    scheme =
        isSecondOrder() && !context.isConvex()
            ? new PrimalDual(context, evaluator, secondOrder, stiffness)
            : new Alternation(context, evaluator, secondOrder);
  }

  private boolean isSecondOrder() {
    return context.options.update() == Options.Update.SECOND_ORDER;
  }

  /**
   * Runs from (x, y) until the problem is solved, or the residual takes too long to halve. Returns
   * the last point, whose frame the projection holds.
   */
  public Augmented run(double[] x, Vector y, double penalty, int patience) {
    return run(x, y, penalty, patience, () -> false);
  }

  /** As the other {@code run}, and stops too after an iteration that has spent its allowance. */
  public Augmented run(double[] x, Vector y, double penalty, int patience, BooleanSupplier spent) {
    Augmented point = evaluator.at(x, y, penalty);
    if (isSecondOrder() && point.relativeResidual() < CLOSE) {
      secondOrder.startAt(point);
      scheme.startClose();
    }
    Stall stall = new Stall(patience);
    while (true) {
      point = minimise(point);
      Residuals residuals =
          context.record(Snapshot.Stage.MULTIPLIER, point.iterate(), point.penalty());
      boolean stalled = !scheme.isAdvancing() && stall.after(residuals.worst());
      if (context.monitor.solved() || stalled || spent.getAsBoolean()) {
        return point;
      }
      point = update(point);
    }
  }

  /**
   * Takes second-order steps alone from near a solution, for as long as they gain digits quickly.
   * Without strict complementarity or nondegeneracy they may not. The other updates run as usual.
   */
  public void polish(double[] x, double[] multipliers, double penalty) {
    Vector y = context.vector(multipliers);
    if (!isSecondOrder()) {
      run(x, y, penalty, 3);
      return;
    }
    Augmented point = evaluator.at(x, y, penalty);
    secondOrder.startAt(point);
    for (int slowSteps = 0; slowSteps < 2 && !context.monitor.solved(); ) {
      context.monitor.tally.countUpdate();
      point = secondOrder.attempt(point);
      if (point == null) {
        return;
      }
      context.record(null, point.iterate(), penalty);
      slowSteps += secondOrder.contraction() > SLOW ? 1 : 0;
    }
  }

  /** Takes the first half of an iteration, from a point whose frame the projection holds. */
  public Augmented minimise(Augmented point) {
    return scheme.minimise(point);
  }

  /** Takes the second half. */
  public Augmented update(Augmented point) {
    context.monitor.tally.countUpdate();
    return scheme.update(point);
  }
}
