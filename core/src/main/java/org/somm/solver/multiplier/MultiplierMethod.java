package org.somm.solver.multiplier;

import java.util.function.BooleanSupplier;
import org.somm.linalg.Vectors;
import org.somm.solver.Options;
import org.somm.solver.Residuals;
import org.somm.solver.Snapshot;
import org.somm.solver.Status;
import org.somm.solver.state.Context;
import org.somm.solver.state.Halt;
import org.somm.solver.state.Stall;

/** The method of multipliers: minimise L_c in x, test, update the multipliers. */
public final class MultiplierMethod {
  /** The method has stalled after this many iterations that fail to halve the residual. */
  public static final int PATIENCE = 25;

  /** From this relative residual down, the second-order step needs no inner minimisation. */
  private static final double CLOSE = 1e-3;

  /** L_c counts as minimised when ‖r‖ is this share of ‖y⁺ − y‖, after Rockafellar's criterion. */
  private static final double INEXACTNESS = 0.1;

  /** The penalty rises when a first-order update leaves more than this share of the violation. */
  private static final double SLOW = 0.25;

  private static final double PENALTY_GROWTH = 5;

  /** A minimisation that multiplies the violation by this much is taken back. */
  private static final double FLIGHT = 1e4;

  private static final int MAX_RESTARTS = 10;

  /** A second-order step that leaves less than this share of the residual is converging. */
  private static final double CONVERGING = 0.5;

  /** Below this relative residual, a larger penalty only magnifies rounding. */
  private static final double FAR = 1e-5;

  private final Context context;
  private final InnerSolver inner;
  private final SecondOrderUpdate secondOrder;
  private double lastViolation = Double.POSITIVE_INFINITY;

  /** Whether the last second-order step did so well that its Δx can stand for the minimisation. */
  private boolean converging;

  public MultiplierMethod(Context context) {
    this.context = context;
    inner = new InnerSolver(context);
    secondOrder = new SecondOrderUpdate(context);
  }

  /**
   * Runs from (x, y) until the problem is solved, or the residual takes too long to halve. Returns
   * the last point, whose frame the projection holds.
   */
  public Augmented run(double[] x, double[] y, double penalty, int patience) {
    return run(x, y, penalty, patience, () -> false);
  }

  /** As the other {@code run}, and stops too after an iteration that has spent its allowance. */
  public Augmented run(
      double[] x, double[] y, double penalty, int patience, BooleanSupplier spent) {
    Augmented point = begin(x, y, penalty);
    Stall stall = new Stall(patience);
    while (true) {
      point = bounded(point);
      Residuals residuals =
          context.record(Snapshot.Stage.MULTIPLIER, point.solution(), point.penalty());
      if (context.monitor.solved() || stall.after(residuals.worst()) || spent.getAsBoolean()) {
        return point;
      }
      point = update(point);
    }
  }

  /**
   * Takes second-order steps alone from near a solution, for as long as they gain digits quickly.
   * Without strict complementarity or nondegeneracy they may not. The other updates run as usual.
   */
  public void polish(double[] x, double[] y, double penalty) {
    if (context.options.update() != Options.Update.SECOND_ORDER) {
      run(x, y, penalty, 3);
      return;
    }
    Augmented point = Augmented.at(context, x, y, penalty);
    secondOrder.startAt(point);
    for (int slowSteps = 0; slowSteps < 2 && !context.monitor.solved(); ) {
      context.monitor.countUpdate();
      point = secondOrder.attempt(point);
      if (point == null) {
        return;
      }
      context.record(null, point.solution(), penalty);
      slowSteps += secondOrder.contraction() > SLOW ? 1 : 0;
    }
  }

  private Augmented begin(double[] x, double[] y, double penalty) {
    Augmented point = Augmented.at(context, x, y, penalty);
    if (context.options.update() == Options.Update.SECOND_ORDER
        && point.relativeResidual() < CLOSE) {
      converging = true;
      secondOrder.startAt(point);
    }
    return point;
  }

  /** Minimises L_c, and starts again with a larger penalty for as long as it has no lower bound. */
  private Augmented bounded(Augmented start) {
    Augmented end = minimise(start);
    for (int k = 0;
        k < MAX_RESTARTS
            && context.options.penalty().isEmpty()
            && !context.isConvex()
            && Vectors.norm(end.violation()) > FLIGHT * (1 + Vectors.norm(start.violation()));
        k++) {
      context.monitor.decide(
          "raising the penalty, as the objective draws the iterates away from feasibility");
      end = minimise(Augmented.at(context, start.x(), start.y(), 10 * end.penalty()));
    }
    return end;
  }

  public Augmented minimise(Augmented point) {
    return converging ? point : inner.minimise(point, this::isMinimised);
  }

  private boolean isMinimised(Augmented point) {
    // Updates without any inner step between them can cycle, so the test is stricter at first.
    double share =
        context.options.update() == Options.Update.ALGORITHM_1
            ? 0
            : inner.steps() == 0 ? INEXACTNESS / 30 : INEXACTNESS;
    // A nonlinear constraint may be flat, and then an update changes r by far less than it changes
    // y.
    double change =
        context.isConvex()
            ? point.infeasibility()
            : Math.min(point.infeasibility(), point.pullOfUpdate());
    return point.stationarity() <= Math.max(share * change, 10 * Math.ulp(1.0) * point.size());
  }

  public Augmented update(Augmented point) {
    context.monitor.countUpdate();
    return switch (context.options.update()) {
      case FIRST_ORDER -> firstOrder(point);
      case SECOND_ORDER -> safeguarded(point);
      case ALGORITHM_1 -> asPrinted(point);
    };
  }

  private Augmented safeguarded(Augmented point) {
    Augmented next = secondOrder.attempt(point);
    converging = next != null && secondOrder.contraction() < CONVERGING;
    if (next == null) {
      return firstOrder(point);
    }
    // The first penalty of a nonlinear problem is a guess, and slow steps show that it was too
    // small.
    boolean raise =
        !converging
            && !context.isConvex()
            && context.options.penalty().isEmpty()
            && next.infeasibility() > next.stationarity()
            && next.relativeResidual() > FAR;
    return raise
        ? Augmented.at(context, next.x(), next.y(), PENALTY_GROWTH * next.penalty())
        : next;
  }

  private Augmented asPrinted(Augmented point) {
    Step step = UnregularisedStep.at(context, point);
    if (step == null) {
      throw new Halt(
          Status.INACCURATE,
          "Algorithm 1 has no step here, as A_c or V_c is singular; the default update regularises them");
    }
    return Augmented.at(context, point.x(), Vectors.plus(point.y(), 1, step.y()), point.penalty());
  }

  private Augmented firstOrder(Augmented point) {
    double violation = Vectors.norm(point.violation());
    // Raising c once the point is feasible would only magnify rounding in the gradient.
    boolean raise =
        context.options.penalty().isEmpty()
            && violation > SLOW * lastViolation
            && point.infeasibility() > point.stationarity();
    lastViolation = violation;
    return Augmented.at(
        context, point.x(), point.updated(), point.penalty() * (raise ? PENALTY_GROWTH : 1));
  }
}
