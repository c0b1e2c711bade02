package org.somm.solver.multiplier;

import org.jspecify.annotations.Nullable;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.dense.NumericalException;
import org.somm.problem.EvaluationException;
import org.somm.solver.newton.NewtonMatrix;
import org.somm.solver.state.Context;

/** The regularised second-order step with its safeguard, and the choice of ρ. */
final class SecondOrderUpdate {
  /** A step that leaves less than this share of the residual is converging. */
  static final double CONVERGING = 0.5;

  /** A full step is kept if it lowers the residual by this share. */
  private static final double DECREASE = 0.1;

  /** A projection costs less than a linear system, so a failed step is halved down to this. */
  private static final double SHORTEST = 0.25;

  /** A step that leaves this many times the predicted G has crossed kinks. */
  private static final double KINK = 2;

  private final Context context;
  private final Evaluator evaluator;
  private final SplitStep split;

  /** The regularisation ρ as a multiple of the penalty. */
  private double ratio = 10;

  private double contraction = 1;

  /** Whether the last step crossed kinks of the projection, as without strict complementarity. */
  private boolean kinked;

  SecondOrderUpdate(Context context, Evaluator evaluator) {
    this.evaluator = evaluator;
    this.context = context;
    split = new SplitStep(context);
  }

  /** Raises ρ for a start that an opening has already brought close. */
  void startAt(Augmented point) {
    if (context.eigenbasis == null) {
      context.newton.choose(
          new NewtonMatrix(
              point.hessian(),
              point.functions().jacobian(),
              context.projection().weights(LinearFraction.IDENTITY),
              0,
              1));
    }
    ratio = policy(point).firstStiffness(point.relativeResidual());
  }

  private StepPolicy policy(Augmented point) {
    if (context.eigenbasis != null) {
      return StepPolicy.EIGENBASIS;
    }
    if (context.newton.factorises()) {
      return StepPolicy.FACTORISATION;
    }
    return split.suits(point) ? StepPolicy.SPLITTING : StepPolicy.CONJUGATE_GRADIENTS;
  }

  /** Returns the share of the residual that the last step left. */
  double contraction() {
    return contraction;
  }

  /** Tells whether the last step did so well that its Δx can stand for a minimisation. */
  boolean isConverging() {
    return contraction < CONVERGING;
  }

  /**
   * Returns the next point, or null if the step did not lower the residual. After null the
   * projection no longer holds the frame of the point.
   */
  @Nullable Augmented attempt(Augmented point) {
    double c = point.penalty();
    StepPolicy policy = policy(point);
    // CG works in the energy norm, in which G weighs √(ρ/c) times more beside r.
    double emphasis = policy == StepPolicy.CONJUGATE_GRADIENTS && !kinked ? Math.sqrt(ratio) : 1;
    double before = point.residual(emphasis);
    double forcing = policy.forcing(point.relativeResidual(), contraction);
    double needed = context.options.tolerance() / context.monitor.bestResidual();
    double tolerance = Math.min(0.2, Math.max(forcing, needed / 2)) * before;
    // A shift of the order of the residual keeps the rate quadratic, even where x is not unique.
    double shift = context.isConvex() ? c * point.relativeResidual() : 0;
    Step step = policy == StepPolicy.SPLITTING ? split.at(point, ratio * c, tolerance) : null;
    if (step == null) {
      step = RegularisedStep.at(context, point, ratio * c, shift, tolerance);
    }
    for (double length = 1; step != null && length >= SHORTEST; length /= 2) {
      Augmented trial = along(point, step, length);
      if (trial != null && trial.residual(emphasis) < (1 - length * DECREASE) * before) {
        contraction = trial.residual(emphasis) / before;
        // The linearisation predicts Δy/ρ for the new G.
        double predicted = step.y().norm() / ratio;
        kinked = trial.infeasibility() > KINK * predicted;
        if (length == 1) {
          ratio =
              policy(trial)
                  .nextStiffness(
                      ratio, predicted / point.infeasibility(), trial.relativeResidual());
        }
        return trial;
      }
    }
    ratio = Math.max(1, Math.min(ratio / 10, Math.sqrt(ratio)));
    return null;
  }

  private @Nullable Augmented along(Augmented point, Step step, double length) {
    try {
      return evaluator.along(point, step, length);
    } catch (EvaluationException | NumericalException tooFar) {
      return null;
    }
  }
}
