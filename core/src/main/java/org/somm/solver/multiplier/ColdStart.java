package org.somm.solver.multiplier;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.somm.linalg.Vectors;
import org.somm.problem.Constraint;
import org.somm.problem.Evaluation;
import org.somm.problem.EvaluationException;
import org.somm.problem.Lagrangian;
import org.somm.solver.newton.Curvatures;
import org.somm.solver.state.Context;

/**
 * The first multipliers and penalty at a point that comes with neither. They are set from the sizes
 * of the derivatives, which makes the method indifferent to the units of f and g.
 *
 * <p>Where f is strongly curved, it holds the iterates by itself, and mild values are fastest.
 * Where it is nearly linear, only the constraints do. The penalty is then larger, and the
 * multipliers start inside their cones: that gives the Lagrangian the curvature of the constraints,
 * and makes those nearby active before a step runs into them.
 *
 * @param x the start, moved a little if it has no slope to follow
 * @param stiffness the first ρ/c
 */
public record ColdStart(double[] x, double[] multipliers, double penalty, double stiffness) {
  /** A larger first penalty slows the first steps, and a smaller one may not bound them. */
  private static final double MARGIN = 2;

  /** The margin over the slope of an objective without curvature. */
  private static final double LINEAR_MARGIN = 10;

  /**
   * Steep columns of J can hide flat directions, along which a linear f flees. So its penalty is at
   * least this share of its largest slope.
   */
  private static final double LEAST_SHARE = 0.5;

  /** The multipliers that would balance ∇f are underestimated, as the columns of J overlap. */
  private static final double MULTIPLIER_MARGIN = 4;

  /** The start may be far from typical, so the penalty stays within this factor of 1. */
  private static final double RANGE = 1e4;

  /** Enough to break a symmetry in every direction, and too little to leave a minimum. */
  private static final double NUDGE = 1e-2;

  /** Returns the values for a start at x. */
  public static ColdStart at(Context context, double[] x) {
    Evaluation at = context.problem.evaluate(x);
    double[] multipliers = new double[at.constraints().length];
    double column = Curvatures.typicalColumn(at.jacobian());
    double[] diagonal = Curvatures.ofDiagonal(Lagrangian.hessian(at, multipliers));
    // Both are penalties: that at which c·J*J matches H, and that at which c·J*g matches ∇f.
    double curvature = Arrays.stream(diagonal).average().orElse(0) / (column * column);
    double pull = Vectors.norm(at.gradient()) / column;
    double slope = pull / (1 + size(context.problem.constraints(), at.constraints()));
    double linearity = slope > MARGIN * curvature ? 1 - MARGIN * curvature / slope : 0;
    double penalty =
        Math.max(MARGIN * Math.max(curvature, slope), LINEAR_MARGIN * linearity * slope);
    penalty = Math.max(penalty, LEAST_SHARE * linearity * Vectors.maxAbs(at.gradient()));
    if (!(penalty > 0 && Double.isFinite(penalty))) {
      boolean flat = column == 0 && multipliers.length > 0 && Vectors.isZero(at.gradient());
      return new ColdStart(flat ? nudged(context, x) : x, multipliers, 1, PrimalDual.STIFF);
    }
    context.cone.identity(multipliers);
    Vectors.scale(
        MULTIPLIER_MARGIN * linearity * pull / Math.max(1, Vectors.norm(multipliers)), multipliers);
    return new ColdStart(
        x,
        multipliers,
        Math.max(1 / RANGE, Math.min(RANGE, penalty)),
        PrimalDual.SOFT + linearity * (PrimalDual.STIFF - PrimalDual.SOFT));
  }

  /** Leaves a point where f and g are both flat, which no multiplier or penalty could do. */
  private static double[] nudged(Context context, double[] x) {
    SplittableRandom random = new SplittableRandom(context.options.seed());
    double[] moved = new double[x.length];
    Arrays.setAll(moved, j -> x[j] + NUDGE * random.nextDouble(-1, 1));
    try {
      context.problem.evaluate(moved).objective();
      return moved;
    } catch (EvaluationException outsideDomain) {
      return x;
    }
  }

  /** Returns ‖g‖ without the scalar inequalities that hold, since a far bound says nothing. */
  private static double size(List<Constraint> constraints, double[] g) {
    double[] kept = g.clone();
    int[] offsets = Constraint.offsets(constraints);
    for (int b = 0; b < constraints.size(); b++) {
      if (constraints.get(b).kind() == Constraint.Kind.NONNEGATIVE) {
        for (int i = offsets[b]; i < offsets[b + 1]; i++) {
          kept[i] = Math.min(0, kept[i]);
        }
      }
    }
    return Vectors.norm(kept);
  }
}
