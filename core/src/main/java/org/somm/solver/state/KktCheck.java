package org.somm.solver.state;

import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.problem.ConicProgram;
import org.somm.problem.Evaluation;
import org.somm.problem.EvaluationException;
import org.somm.problem.Lagrangian;
import org.somm.problem.Membership;
import org.somm.problem.Problem;
import org.somm.problem.SimpleBounds;
import org.somm.problem.Solution;
import org.somm.solver.Residuals;
import org.somm.solver.scaling.Scaling;
import org.somm.solver.scaling.Yardstick;

/**
 * Decides whether a point is optimal, from the user's own problem. The {@link UserResiduals} must
 * meet the tolerance. Their "1 +" makes them absolute where data are small, so the errors by the
 * {@link Yardstick} must be small too.
 */
final class KktCheck {

  /** Those errors may be this multiple of the tolerance, kept between the given limits. */
  private static final double LEEWAY = 100;

  private static final double TIGHTEST = 1e-9;
  private static final double LOOSEST = 1e-2;

  /** A residual above this may owe its size to the units. */
  private static final double INFLATED = 1e-5;

  /** A distance ‖g − s‖ below this share of ‖s‖ may be nothing but rounding. */
  private static final double ROUNDING = 1e-12;

  final UserResiduals user;
  final Yardstick yardstick;
  private final Problem problem;
  private final double tolerance;
  private final double leeway;
  private final boolean feasibilityOnly;
  private @Nullable SimpleBounds bounds;
  private double[] near = {};
  private boolean wary;

  KktCheck(Problem problem, double tolerance, Backend backend) {
    this.problem = problem;
    this.tolerance = tolerance;
    leeway = Math.max(1, Math.max(TIGHTEST, Math.min(LOOSEST, LEEWAY * tolerance)) / tolerance);
    Membership cones = new Membership(problem.constraints(), backend);
    user = new UserResiduals(problem, cones, tolerance);
    yardstick = new Yardstick(problem, backend, this::bounds, cones, leeway * tolerance);
    feasibilityOnly =
        problem instanceof ConicProgram program
            && program.isLinear()
            && Vectors.isZero(program.cost());
  }

  private SimpleBounds bounds() {
    if (bounds == null) {
      bounds = SimpleBounds.near(problem, near);
    }
    return bounds;
  }

  /**
   * Tells whether the user's residuals have once met the tolerance when the errors did not. From
   * then on the errors of every point are measured.
   */
  boolean isWary() {
    return wary;
  }

  /** Tells whether there is no objective, so that any feasible point is a solution. */
  boolean wantsOnlyFeasibility() {
    return feasibilityOnly;
  }

  /** Measures a point whose slack and multipliers are taken to lie in their cones. */
  Measured estimate(Solution point) {
    Measured measured = user.estimate(point, wary);
    return wary ? gauged(measured) : measured;
  }

  /** As above, where the sparse matrices of the thin blocks are thought to be this far outside. */
  Measured estimate(Solution point, double outside) {
    Measured inside = estimate(point);
    boolean dual = problem.constraints().stream().anyMatch(block -> block.isFactored(false));
    double share = outside / user.scale(dual);
    UnaryOperator<Residuals> raised =
        old ->
            new Residuals(
                Math.max(old.primal(), dual ? 0 : share),
                Math.max(old.dual(), dual ? share : 0),
                old.gap());
    return new Measured(
        point,
        inside.objective(),
        raised.apply(inside.residuals()),
        raised.apply(inside.judged()),
        null,
        Double.POSITIVE_INFINITY,
        false);
  }

  /** Tells whether {@link #verify} might find that an estimated point meets the tolerance. */
  boolean mightPass(Measured estimate) {
    Residuals residuals = estimate.residuals();
    boolean stationary =
        residuals.dual() <= tolerance
            || (estimate.errors() != null && estimate.errors().dual() <= leeway * tolerance);
    return (feasibilityOnly || (stationary && residuals.gap() <= tolerance))
        && (residuals.primal() <= tolerance
            || estimate.distance() <= ROUNDING * Vectors.norm(estimate.point().slack()));
  }

  /** Measures a point and assumes nothing. Near a solution, it is first moved within its bounds. */
  Measured verify(Solution point) {
    return verify(estimate(point));
  }

  /** As above, for a point that has been estimated. */
  Measured verify(Measured estimate) {
    Solution given = estimate.point();
    Solution point = given;
    if (mightPass(estimate)) {
      point = withinBounds(given);
      if (feasibilityOnly) {
        boolean ofSlack = problem.constraints().stream().anyMatch(block -> block.isFactored(false));
        point =
            new Solution(
                point.x(),
                point.slack(),
                new double[point.slack().length],
                ofSlack ? point.factors() : List.of());
      } else if (estimate.judged().dual() > tolerance) {
        double[] y = bounds().absorbing(problem.evaluate(point.x()), point.multipliers());
        point = new Solution(point.x(), point.slack(), y, point.factors());
      }
    }
    UserResiduals.Verified verified = user.verify(point, new BitSet());
    if (verified.measured().residuals().primal() > tolerance && mightPass(estimate)) {
      Evaluation at = problem.evaluate(point.x());
      BitSet inside = yardstick.strictlyInside(at, point.x());
      double[] slack = point.slack().clone();
      inside.stream().forEach(i -> slack[i] = at.constraints()[i]);
      verified =
          inside.isEmpty()
              ? verified
              : user.verify(
                  new Solution(point.x(), slack, point.multipliers(), point.factors()), inside);
    }
    Measured measured = verified.measured();
    if (!wary && measured.error() > tolerance) {
      return measured;
    }
    measured = gauged(measured, verified.slackOutside(), verified.multipliersOutside());
    wary |= measured.error() > tolerance;
    return measured;
  }

  /** Measures the point that a failed solve returns, which is within its bounds in any case. */
  Measured lastWord(Solution point) {
    wary = true;
    return verify(withinBounds(point));
  }

  /**
   * Returns the point with x on the bounds that it violates, if the functions are defined there.
   */
  private Solution withinBounds(Solution point) {
    near = point.x();
    try {
      double[] x = bounds().clipped(point.x());
      if (x == point.x()) {
        return point;
      }
      Evaluation at = problem.evaluate(x);
      Lagrangian.gradient(at, point.multipliers());
      double[] slack = point.slack().clone();
      for (int i = 0; i < slack.length; i++) {
        slack[i] = bounds().includes(i) && at.constraints()[i] == 0 ? 0 : slack[i];
      }
      return new Solution(x, slack, point.multipliers(), point.factors());
    } catch (EvaluationException outsideDomain) {
      return point;
    }
  }

  /** Adds the errors by the yardstick to what was measured. */
  Measured gauged(Measured measured) {
    return gauged(measured, 0, 0);
  }

  private Measured gauged(Measured measured, double slackOutside, double multipliersOutside) {
    Solution point = measured.point();
    if (!Double.isFinite(measured.error())) {
      return measured;
    }
    near = point.x();
    Yardstick.Errors errors =
        yardstick.errors(problem.evaluate(point.x()), point, slackOutside, multipliersOutside);
    Residuals residuals = measured.residuals();
    return new Measured(
        point,
        measured.objective(),
        residuals,
        new Residuals(
            judged(residuals.primal(), errors.primal(), errors),
            judged(residuals.dual(), errors.dual(), errors),
            judged(residuals.gap(), errors.worth(), errors)),
        errors,
        measured.distance(),
        measured.verified());
  }

  /**
   * Returns a number that meets the tolerance just if a residual and its error both pass. Large
   * units can inflate the residual of a true solution at will, so above a limit it follows the
   * errors.
   */
  private double judged(double residual, double error, Yardstick.Errors errors) {
    double limit = Math.max(tolerance, INFLATED);
    double deflated =
        limit * (2 - limit / residual) + Math.max(leeway * error, errors.plainWorth());
    return Math.max(error / leeway, residual <= limit ? residual : Math.min(residual, deflated));
  }

  /** Measures the errors of every point from now on. */
  void beWary() {
    wary = true;
  }

  /** Returns the units that suit a point. */
  Scaling balanced(Solution point, Scaling present) {
    near = point.x();
    return yardstick.balanced(point, present);
  }
}
