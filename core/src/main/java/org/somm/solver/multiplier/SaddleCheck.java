package org.somm.solver.multiplier;

import org.jspecify.annotations.Nullable;
import org.somm.cone.FrameWeights;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Lanczos;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.factor.SymmetricSystem;
import org.somm.problem.EvaluationException;
import org.somm.solver.newton.ConjugateGradient;
import org.somm.solver.newton.NewtonMatrix;
import org.somm.solver.newton.ShiftedFactor;
import org.somm.solver.state.Context;

/** Looks for negative curvature where the multiplier method has met the first-order conditions. */
public final class SaddleCheck {
  /**
   * The weight on active constraints, beside the curvature, that confines a direction to their
   * tangent.
   */
  private static final double STIFFNESS = 1e6;

  /** Curvature this far below zero, as a share of the Hessian's own, is more than rounding. */
  private static final double SIGNIFICANT = 1e-5;

  /** Each step costs a product with the Newton matrix. These find a pronounced saddle. */
  private static final int LANCZOS_STEPS = 12;

  /** A multiplier below this share of the point's size holds nothing in place. */
  private static final double WEAK = 1e-6;

  /**
   * A point at which L_c is lower.
   *
   * @param certain false if the way there leaves constraints that are active with a zero
   *     multiplier. It may then have left them on the wrong side, and the old point may be a
   *     minimum after all.
   */
  public record Escape(double[] x, boolean certain) {}

  private final Context context;
  private final Augmented point;
  private final LinearOperator hessian;

  /** The least curvature of the Lagrangian in any direction. */
  private final double curvature;

  private SaddleCheck(Context context, Augmented point) {
    this.context = context;
    this.point = point;
    hessian = point.hessian();
    curvature =
        Lanczos.smallest(context.backend, point.x().length, hessian::apply, 0, 3 * LANCZOS_STEPS)
            .value();
  }

  /** Returns a way down, or null. The projection must hold the frame of the given point. */
  public static @Nullable Escape escape(Context context, Augmented point) {
    return point.x().length == 0 ? null : new SaddleCheck(context, point).escape();
  }

  private @Nullable Escape escape() {
    if (!(curvature < 0)) {
      return null;
    }
    long active = context.projection().activeCount();
    double[] lower = descend();
    if (lower != null) {
      return new Escape(lower, true);
    }
    double[] centre = new double[point.y().length()];
    context.cone.identity(centre);
    Augmented.at(
        context,
        point.x(),
        point.updated().plus(-WEAK * (1 + point.size()), context.vector(centre)),
        point.penalty());
    lower = context.projection().activeCount() < active ? descend() : null;
    return lower == null ? null : new Escape(lower, false);
  }

  /**
   * Follows the least curvature along the constraints that are active in the projection's frame.
   */
  private double @Nullable [] descend() {
    ShiftedFactor.Bend bend = leastCurvature();
    for (double length = 1;
        bend.curvature() < SIGNIFICANT * curvature && Math.abs(length) > 1e-3;
        length /= -2) {
      double[] x = Vectors.plus(point.x(), length, bend.direction());
      try {
        if (Augmented.at(context, x, point.y(), point.penalty()).value()
            < point.value() + length * length * bend.curvature() / 8 - point.noise()) {
          return x;
        }
      } catch (EvaluationException outsideDomain) {
        context.monitor.poll();
      }
    }
    return null;
  }

  private ShiftedFactor.Bend leastCurvature() {
    double c = point.penalty();
    LinearOperator jacobian = point.functions().jacobian();
    context.newton.choose(
        new NewtonMatrix(
            hessian, jacobian, context.projection().weights(LinearFraction.IDENTITY), 0, 1));
    double rho = (context.newton.factorises() ? STIFFNESS : 10) * Math.max(c, -curvature);
    FrameWeights weights = context.projection().weights(RegularisedStep.weights(c, rho));
    if (context.newton.factorises()) {
      SymmetricSystem system = context.direct.assemble(hessian, jacobian, weights);
      ShiftedFactor factor = new ShiftedFactor(context.backend, 0);
      factor.factor(system, ShiftedFactor.relativeTo(point.x()), 0);
      return factor.shift() == 0
          ? new ShiftedFactor.Bend(new double[point.x().length], 0)
          : factor.leastCurvature(system);
    }
    ConjugateGradient.Product product =
        context.newton.product(new NewtonMatrix(hessian, jacobian, weights, 0, 1), true);
    Lanczos least =
        Lanczos.smallest(context.backend, point.x().length, product::apply, 0, LANCZOS_STEPS);
    return new ShiftedFactor.Bend(least.vector(), least.value());
  }
}
