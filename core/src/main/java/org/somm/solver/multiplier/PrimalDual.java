package org.somm.solver.multiplier;

import org.somm.solver.multiplier.InnerSolver.End;
import org.somm.solver.state.Context;

/**
 * The second-order update for a nonconvex problem, where it is made with every Newton step.
 *
 * <p>Far from a solution, a minimisation at poor multipliers takes many steps and is thrown away.
 * So x and y descend together on a {@link Subproblem}, whose anchor moves to y as soon as the KKT
 * residual has fallen or the subproblem is solved. Once whole steps converge quickly, {@link
 * SecondOrderUpdate} takes the same steps with a growing ρ and no merit function.
 */
final class PrimalDual implements Scheme {
  /** The largest ρ/c of a descent. Beyond it CG slows, and curved constraints cut the steps. */
  static final double STIFF = 10;

  /** The least ρ/c of a descent, which suits an objective with enough curvature of its own. */
  static final double SOFT = 2;

  /** The anchor moves once this share of the KKT residual is left. */
  private static final double IMPROVEMENT = 0.9;

  /** Above this relative residual, one good step is no sign that the next will be good. */
  private static final double NEAR = 0.1;

  /** Below this relative residual, a larger penalty only magnifies rounding, so ρ grows instead. */
  private static final double VERY_NEAR = 1e-5;

  private final Evaluator evaluator;
  private final InnerSolver inner;
  private final SecondOrderUpdate secondOrder;
  private final Penalty penalty;
  private double stiffness;
  private boolean converging;
  private End end = End.MINIMISED;
  private double contraction = 1;

  PrimalDual(
      Context context, Evaluator evaluator, SecondOrderUpdate secondOrder, double stiffness) {
    this.evaluator = evaluator;
    this.secondOrder = secondOrder;
    this.stiffness = stiffness;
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
      end = End.MINIMISED;
      return point;
    }
    Subproblem problem = new Subproblem(point.y(), stiffness);
    InnerSolver.Goal goal =
        new InnerSolver.Goal(
            at -> isSolved(problem, at),
            IMPROVEMENT * point.residual(),
            penalty.bound(point),
            penalty.mayFall());
    InnerSolver.Descent descent = inner.minimise(problem, point, goal);
    end = descent.end();
    contraction = descent.contraction();
    return descent.point();
  }

  /** Rockafellar's criterion, for an update that moves y about ten times as far as y⁺ lies. */
  private boolean isSolved(Subproblem problem, Augmented point) {
    return inner.steps() > 0
        && problem.residual(point) <= Math.max(point.effectOfUpdate(), point.roundingOfResidual());
  }

  @Override
  public boolean isAdvancing() {
    return end == End.IMPROVED;
  }

  @Override
  public Augmented update(Augmented point) {
    if (end == End.BLOCKED) {
      return penalty.unblocked(point);
    }
    if (end == End.CREEPING) {
      return penalty.lowered(point);
    }
    if (end == End.STUCK) {
      return penalty.firstOrder(point);
    }
    boolean slow = penalty.isSlow(point) && end == End.MINIMISED && !converging;
    if (slow && stiffness < STIFF / 2) {
      stiffness = STIFF;
      return point;
    }
    if (slow && point.relativeResidual() > VERY_NEAR && !penalty.isFixed()) {
      return penalty.raised(point);
    }
    if (contraction < 1 && point.infeasibility() > point.stationarity()) {
      // The step was whole, and the regularisation is what held it back.
      stiffness = Math.min(STIFF, 2 * stiffness);
    }
    boolean quick = contraction < SecondOrderUpdate.CONVERGING && point.relativeResidual() < NEAR;
    return converging || quick || slow ? accelerated(point) : point;
  }

  private Augmented accelerated(Augmented point) {
    Augmented next = secondOrder.attempt(point);
    converging = next != null && secondOrder.isConverging();
    return next == null ? evaluator.again(point) : next;
  }
}
