package org.somm.solver.multiplier;

import org.jspecify.annotations.Nullable;
import org.somm.cone.Cost;
import org.somm.cone.FrameWeights;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.dense.MatrixFamily;
import org.somm.solver.newton.GramSystem;
import org.somm.solver.newton.NewtonMatrix;
import org.somm.solver.newton.SplitSolver;
import org.somm.solver.state.Context;

/**
 * The step of {@link RegularisedStep} by a {@link SplitSolver}, which takes several times fewer
 * products than conjugate gradients on the reduced matrix. It needs sparse derivatives.
 */
public final class SplitStep {
  /** The share of the penalty that balances H at which the splitting converged fastest. */
  private static final double BALANCE = 0.25;

  /**
   * That estimate supposes a Jacobian that fills its rows evenly, so it is trusted only this far.
   */
  private static final double MAX_GAMMA = 100;

  /** Without H, it converged fastest at this share of the penalty that balances ADMM. */
  private static final double LEAST_GAMMA = 0.7;

  /** The penalty of a nonlinear problem is larger than balance asks, to make L_c convex. */
  private static final double LEAST_NONLINEAR_GAMMA = 0.35;

  /** Columns of J that are nearly orthogonal need fewer CG steps than this. */
  private static final int FEW_INNER_STEPS = 20;

  /** With more steps than this, no saving in products makes up for them. */
  private static final int MOST_INNER_STEPS = 100;

  private final Context context;
  private boolean failed;

  public SplitStep(Context context) {
    this.context = context;
  }

  /** Tells whether this solver can take the place of conjugate gradients. */
  boolean suits(Augmented point) {
    return !failed && point.functions().jacobian() instanceof SparseMatrix;
  }

  /** Returns the step, or null if another solver should find it. */
  @Nullable Step at(Augmented point, double rho, double tolerance) {
    if (!(point.hessian() instanceof SparseMatrix hessian)) {
      failed = true;
      return null;
    }
    Splitting splitting = splitting(point, hessian, rho);
    NewtonMatrix shape =
        new NewtonMatrix(hessian, point.functions().jacobian(), splitting.weights, 0, 1);
    int steps = context.newton.choose(shape);
    if (context.newton.factorises()) {
      return null;
    }
    SplitSolver.Answer answer = solve(point, splitting, tolerance, steps);
    if (answer == null) {
      failed = true;
      context.monitor.decide("leaving the splitting solver, as H + c·J*J is hard to solve with");
      return null;
    }
    if (!answer.converged() && context.newton.factorisesAfterFailure(shape)) {
      return null;
    }
    context.monitor.tally.countSystem();
    return step(point, rho, answer);
  }

  /** What the splitting at a point and a given ρ works with: H + γ·J*J, and V. */
  public record Splitting(
      SparseMatrix hessian, GramSystem system, double rho, double gamma, FrameWeights weights) {}

  public Splitting splitting(Augmented point, SparseMatrix hessian, double rho) {
    double c = point.penalty();
    GramSystem system = context.gramSystem(hessian, (SparseMatrix) point.functions().jacobian());
    double least = context.isConvex() ? LEAST_GAMMA : LEAST_NONLINEAR_GAMMA;
    double gamma =
        Math.max(least * c, Math.min(MAX_GAMMA * c, BALANCE * system.balancingPenalty()));
    LinearFraction d = RegularisedStep.weights(c, rho);
    return new Splitting(
        hessian, system, rho, gamma, context.projection().weights(d.shareOfShifted(gamma)));
  }

  public SplitSolver.@Nullable Answer solve(
      Augmented point, Splitting splitting, double tolerance, int steps) {
    double c = point.penalty();
    double rho = splitting.rho;
    double gamma = splitting.gamma;
    FrameWeights v = splitting.weights;
    SparseMatrix jacobian = (SparseMatrix) point.functions().jacobian();
    // The splitting applies V to whole vectors, so the copy of J that products keep can go.
    v.releaseJacobian();
    // A Jacobian that changes with x is worth moving to the back end for so many products.
    MatrixFamily columns = context.isConvex() ? point.jacobian() : context.backend.family(jacobian);
    SplitSolver.Answer answer =
        new SplitSolver(
                columns,
                splitting.system,
                gamma,
                v,
                context::countProduct,
                steps,
                innerSteps(splitting.hessian, jacobian, v))
            .solve(
                Vectors.times(-1, point.gradient()),
                point.violation().times(rho / (c + rho)),
                // An error of the splitting moves z by c/γ times as much.
                tolerance * Math.min(1, gamma / (LEAST_GAMMA * c)));
    if (!context.isConvex()) {
      columns.release();
    }
    return answer;
  }

  /**
   * Returns the steps that a solve with H + γ·J*J may take. A nonlinear problem has no factor of
   * it, so the splitting pays only while those steps are few, or cheap beside a product with the
   * cone.
   */
  private int innerSteps(SparseMatrix hessian, SparseMatrix jacobian, FrameWeights v) {
    if (context.isConvex()) {
      return MOST_INNER_STEPS;
    }
    double step = 2 * Cost.SCALAR * ((double) jacobian.entries() + hessian.entries());
    double product = v.productCost(context.direct.blocks(jacobian));
    return (int) Math.min(MOST_INNER_STEPS, FEW_INNER_STEPS + product / step);
  }

  /** Returns Δx, and Δy = θ·(c·G + u). */
  public static Step step(Augmented point, double rho, SplitSolver.Answer answer) {
    double theta = rho / (point.penalty() + rho);
    return new Step(answer.x(), answer.u().plus(point.penalty(), point.violation()).scale(theta));
  }
}
