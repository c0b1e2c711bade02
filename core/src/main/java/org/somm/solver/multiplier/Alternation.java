package org.somm.solver.multiplier;

import org.somm.solver.Options;
import org.somm.solver.Status;
import org.somm.solver.state.Context;
import org.somm.solver.state.Halt;

/** The scheme of the paper: minimise L_c in x at fixed multipliers, and then update those. */
final class Alternation implements Scheme {
  /** L_c counts as minimised when ‖r‖ is this share of ‖y⁺ − y‖, after Rockafellar's criterion. */
  private static final double INEXACTNESS = 0.1;

  private final Context context;
  private final Evaluator evaluator;
  private final InnerSolver inner;
  private final SecondOrderUpdate secondOrder;
  private final Penalty penalty;

  /** Whether the last second-order step did so well that its Δx can stand for the minimisation. */
  private boolean converging;

  private boolean blocked;

  Alternation(Context context, Evaluator evaluator, SecondOrderUpdate secondOrder) {
    this.context = context;
    this.evaluator = evaluator;
    this.secondOrder = secondOrder;
    inner = new InnerSolver(context, evaluator);
    penalty = new Penalty(context, evaluator);
  }

  @Override
  public void startClose() {
    converging = true;
  }

  @Override
  public Augmented minimise(Augmented point) {
    if (converging) {
      return point;
    }
    InnerSolver.Goal goal = new InnerSolver.Goal(this::isMinimised, 0, penalty.bound(point), false);
    InnerSolver.Descent descent = inner.minimise(Subproblem.primal(point), point, goal);
    blocked = descent.end() == InnerSolver.End.BLOCKED;
    return descent.point();
  }

  private boolean isMinimised(Augmented point) {
    // Updates without any inner step between them can cycle, so the test is stricter at first.
    double share =
        context.options.update() == Options.Update.ALGORITHM_1
            ? 0
            : inner.steps() == 0 ? INEXACTNESS / 30 : INEXACTNESS;
    double change = context.isConvex() ? point.infeasibility() : point.effectOfUpdate();
    return point.stationarity() <= Math.max(share * change, point.roundingOfResidual());
  }

  @Override
  public Augmented update(Augmented point) {
    if (blocked) {
      return penalty.unblocked(point);
    }
    return switch (context.options.update()) {
      case FIRST_ORDER -> penalty.firstOrder(point);
      case SECOND_ORDER -> safeguarded(point);
      case ALGORITHM_1 -> asPrinted(point);
    };
  }

  private Augmented safeguarded(Augmented point) {
    Augmented next = secondOrder.attempt(point);
    converging = next != null && secondOrder.isConverging();
    return next == null ? penalty.firstOrder(point) : next;
  }

  private Augmented asPrinted(Augmented point) {
    Step step = UnregularisedStep.at(context, point);
    if (step == null) {
      throw new Halt(
          Status.INACCURATE,
          "Algorithm 1 has no step here, as A_c or V_c is singular; the default update regularises them");
    }
    return evaluator.at(point.x(), point.y().plus(1, step.y()), point.penalty());
  }
}
