package org.somm.solver.multiplier;

import org.jspecify.annotations.Nullable;
import org.somm.cone.FrameWeights;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.dense.Vector;
import org.somm.linalg.factor.SymmetricSystem;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Solution;
import org.somm.solver.NotDifferentiableException;
import org.somm.solver.newton.DirectSolver;
import org.somm.solver.newton.NewtonMatrix;
import org.somm.solver.state.Context;

/**
 * Solves the linearised KKT conditions at a solution, for derivatives a of ∇L and b of g:
 *
 * <pre>
 * H·dx − J*·dy = −a        W·(J·dx + b) + (I − W)·dy/c = 0
 * </pre>
 *
 * <p>These are the conditions of a quadratic problem, so repeated {@link RegularisedStep}s solve
 * them, with one matrix.
 */
public final class KktDerivative {
  public static final String DEGENERATE =
      "the active constraints are degenerate or nearly so, and their multipliers are not unique";

  private static final String FLAT =
      "the minimum is not strong: the curvature along the constraints is zero or nearly so";

  /** The ratio ρ/c, with a factor and without one. */
  private static final double STIFF = 1e7;

  private static final double SOFT = 1e6;

  /** Above the penalty that suits a whole solve, the splitting needs a third fewer products. */
  private static final double PENALTY_MARGIN = 3;

  /** The steps go on while they leave less than this share of the residual. */
  private static final double GAIN = 0.9;

  private static final int MAX_STEPS = 60;

  /**
   * An iterative solver aims at no less than this share of the residual, as its products are rough.
   */
  private static final double FORCING = 5e-4;

  /** A factor may need this share of its diagonal against rounding. */
  private static final double ROUNDING = 1e-13;

  private final Context context;
  private final Augmented point;
  private final SplitStep split;
  private final @Nullable SymmetricSystem factor;
  private final double rho;

  /** The functions at the solution, with their Hessian there. */
  private record Frozen(
      double objective,
      double[] constraints,
      double[] gradient,
      LinearOperator jacobian,
      LinearOperator curvature)
      implements Evaluation {
    @Override
    public LinearOperator hessian(double[] multipliers) {
      return curvature;
    }
  }

  public KktDerivative(Context context, Solution solution) {
    this.context = context;
    // Where every constraint is active the slack is noise, and so large a penalty would blur the
    // frame.
    double penalty =
        Math.min(context.penaltyAt(solution), Math.max(1, Vectors.norm(solution.multipliers())));
    point =
        frozen(
            Augmented.at(
                context,
                solution.x(),
                context.vector(solution.multipliers()),
                PENALTY_MARGIN * penalty));
    split = new SplitStep(context);
    context.newton.factoriseUpTo(1e10);
    context.newton.choose(
        new NewtonMatrix(
            point.hessian(),
            point.functions().jacobian(),
            context.projection().weights(LinearFraction.IDENTITY),
            0,
            1));
    rho = point.penalty() * (context.newton.factorises() ? STIFF : SOFT);
    factor =
        context.newton.factorises()
            ? context.direct.assemble(point.hessian(), point.functions().jacobian(), weights())
            : null;
    if (factor != null && !DirectSolver.factorSemidefinite(factor, point.x().length, 0, ROUNDING)) {
      throw new NotDifferentiableException(FLAT);
    }
  }

  private static Augmented frozen(Augmented point) {
    Evaluation at = point.functions();
    Evaluation frozen =
        new Frozen(
            at.objective(),
            at.constraints(),
            at.gradient(),
            at.jacobian(),
            Lagrangian.hessian(at, point.y().read()));
    return point.with(frozen, point.violation(), point.gradient());
  }

  private FrameWeights weights() {
    return context.projection().weights(RegularisedStep.weights(point.penalty(), rho));
  }

  /**
   * Returns dx and dy, with a residual below the given share of the first.
   *
   * @throws NotDifferentiableException if there are none
   */
  public Step solve(double[] a, double[] rows, double accuracy) {
    Vector b = context.vector(rows);
    Step sum = new Step(new double[a.length], point.violation().zeros());
    Augmented left = residual(a, b, sum);
    double target = accuracy * left.residual();
    // With a factor, further steps cost little.
    double aim = factor == null ? target : 0;
    for (int k = 0; k < MAX_STEPS && left.residual() > aim; k++) {
      Step step = step(left, Math.max(aim / 2, FORCING * left.residual()));
      Step moved = new Step(Vectors.plus(sum.x(), 1, step.x()), sum.y().plus(1, step.y()));
      Augmented next = residual(a, b, moved);
      // The first step may trade G for a larger r, which the second removes.
      if (k > 0 && !(next.residual() < GAIN * left.residual())) {
        break;
      }
      sum = moved;
      left = next;
    }
    if (!(left.residual() <= target)) {
      throw new NotDifferentiableException(
          sum.y().norm() > point.penalty() * Vectors.norm(sum.x()) ? DEGENERATE : FLAT);
    }
    return sum;
  }

  private Step step(Augmented left, double tolerance) {
    if (factor != null) {
      FrameWeights weights = weights();
      double[] dx = RegularisedStep.rightSide(left, left.violation(), rho, weights);
      factor.solve(dx);
      return RegularisedStep.completed(left, left.violation(), rho, weights, dx);
    }
    Step step = split.suits(left) ? split.at(left, rho, tolerance) : null;
    step = step != null ? step : RegularisedStep.at(context, left, rho, 0, tolerance);
    if (step == null) {
      throw new NotDifferentiableException(FLAT);
    }
    return step;
  }

  /** Returns the solution with the G and the r of the quadratic problem at (dx, dy). */
  private Augmented residual(double[] a, Vector b, Step at) {
    double c = point.penalty();
    Vector moved = at.y().zeros().setProduct(point.jacobian(), at.x()).add(1, b);
    Vector updated = moved.zeros();
    context
        .projection()
        .weights(LinearFraction.IDENTITY)
        .apply(moved.set(-c, moved, 1, at.y()), updated, false);
    double[] gradient = new double[a.length];
    point.hessian().apply(at.x(), gradient);
    Vectors.addScaled(1, a, gradient);
    Vectors.addScaled(-1, updated.innerProducts(point.jacobian()), gradient);
    return point.with(point.functions(), updated.add(-1, at.y()).scale(1 / c), gradient);
  }
}
