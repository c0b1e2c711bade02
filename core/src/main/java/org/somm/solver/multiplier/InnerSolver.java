package org.somm.solver.multiplier;

import java.util.function.Predicate;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Vector;
import org.somm.solver.state.Context;

/** Minimises a {@link Subproblem} by damped semismooth Newton steps with a line search. */
public final class InnerSolver {
  /** Beyond this the penalty or the multipliers are the trouble, and the outer loop must act. */
  private static final int MAX_STEPS = 40;

  /** The share of the gradient that CG may leave. */
  private static final double FORCING = 0.01;

  /** It may leave this much while the nonlinearity of the functions leaves more. */
  private static final double NONLINEAR_FORCING = 0.04;

  /** So many short steps in a row are no accident. */
  private static final int CREEPS = 3;

  /** Iterates this large have diverged. */
  private static final double DIVERGED = 1e18;

  /** Why a minimisation ended. */
  enum End {
    /** The caller's test was met, or the steps ran out. */
    MINIMISED,
    /** No step made progress. */
    STUCK,
    /** The KKT residual fell below the target. */
    IMPROVED,
    /** The merit leads past the bound on the violation, so the penalty is too small. */
    BLOCKED,
    /** Curved constraints keep cutting the steps short, so the penalty may be too large. */
    CREEPING
  }

  /**
   * The end of a minimisation. The projection holds the frame of the point.
   *
   * @param contraction the share of the KKT residual that the last step left, or 1 if that was not
   *     a whole Newton step
   */
  record Descent(Augmented point, End end, double contraction) {}

  /**
   * What ends a minimisation.
   *
   * @param done tells whether a point is near enough to the minimum
   * @param target a KKT residual that is good enough
   * @param bound the largest ‖G‖ that a step may lead to
   * @param impatient whether creeping does
   */
  record Goal(Predicate<Augmented> done, double target, double bound, boolean impatient) {}

  private final Context context;
  private final Evaluator evaluator;
  private final Damping damping;
  private int steps;

  public InnerSolver(Context context) {
    this(context, new Evaluator(context, false));
  }

  InnerSolver(Context context, Evaluator evaluator) {
    this.context = context;
    this.evaluator = evaluator;
    damping = new Damping(context.isConvex());
  }

  /** Returns the number of Newton steps that the last minimisation took. */
  int steps() {
    return steps;
  }

  /**
   * Minimises L_c in x. Returns a point that satisfies {@code done}, or the last one if progress
   * stops first. The projection holds the frame of the point, before and after.
   */
  public Augmented minimise(Augmented start, Predicate<Augmented> done) {
    Goal goal = new Goal(done, 0, Double.POSITIVE_INFINITY, false);
    return minimise(Subproblem.primal(start), start, goal).point();
  }

  /** Descends from a point whose frame the projection holds. */
  Descent minimise(Subproblem problem, Augmented start, Goal goal) {
    LineSearch search = new LineSearch(context, evaluator, goal.bound());
    Augmented point = start;
    double loosest = context.isConvex() ? FORCING : NONLINEAR_FORCING;
    double forcing = loosest;
    double contraction = 1;
    int creeps = 0;
    for (steps = 0;
        steps < MAX_STEPS && !goal.done().test(point) && Vectors.maxAbs(point.x()) < DIVERGED;
        steps++) {
      RegularisedStep.Attempt newton = direction(problem, point, forcing);
      Step step = newton.step();
      LineSearch.Found found = search.along(problem, point, step, goal.target());
      if (found == null) {
        return new Descent(evaluator.again(point), End.STUCK, 1);
      }
      if (newton.definite() || found.length() < 1) {
        damping.afterStep(
            found.length(), -problem.slope(point, step) / Vectors.dot(step.x(), step.x()));
      }
      Augmented next = found.point();
      double left = problem.residual(next) / problem.residual(point);
      forcing = left < 1 ? Math.max(FORCING, Math.min(loosest, left * left / 2)) : loosest;
      contraction =
          newton.definite() && found.length() == 1 ? next.residual() / point.residual() : 1;
      boolean cut = goal.impatient() && newton.definite() && found.length() < 1;
      creeps = cut && problem.isBent(point, step, next) ? creeps + 1 : 0;
      point = next;
      if (found.blocked()) {
        return new Descent(point, End.BLOCKED, 1);
      }
      if (point.residual() < goal.target()) {
        steps++;
        return new Descent(
            point, goal.done().test(point) ? End.MINIMISED : End.IMPROVED, contraction);
      }
      if (creeps == CREEPS) {
        return new Descent(point, End.CREEPING, 1);
      }
    }
    return new Descent(point, End.MINIMISED, contraction);
  }

  private RegularisedStep.Attempt direction(Subproblem problem, Augmented point, double forcing) {
    double residual = problem.residual(point);
    Vector defect = problem.defect(point);
    // Without curvature of its own, a linear problem's A_c is often singular.
    double least =
        context.isConvex() ? 1e-2 * point.penalty() * Math.min(1, residual / point.size()) : 0;
    while (true) {
      RegularisedStep.Attempt attempt =
          RegularisedStep.attempt(
              context,
              point,
              defect,
              problem.rho(point),
              least + damping.shift(),
              residual * forcing);
      if (attempt.definite()) {
        return attempt;
      }
      if (!context.isConvex()
          && context.newton.deficit() > 0
          && !Vectors.isZero(attempt.step().x())) {
        damping.afterTruncation(context.newton.deficit());
        return attempt;
      }
      damping.afterFailure(residual, context.newton.deficit());
    }
  }
}
