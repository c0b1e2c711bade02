package org.somm.solver.interior.nonlinear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Solution;
import org.somm.solver.state.Context;

/**
 * Lowers the violation alone, when Newton steps on the problem cannot. All constraints give way but
 * the bounds and the curved cones that hold. Its own constraints are always consistent, so it ends
 * near a feasible point or at a local minimum of the violation.
 */
final class Restoration implements Detour {

  /** The cost of the violation at the start, which sets the scale of μ and of the shifts. */
  private static final double COST = 1e3;

  /** The first μ·ν, as a share of that cost. */
  private static final double FIRST_GAP = 0.01;

  /** The least shift, as a multiple of μ. It keeps the barrier from carrying x far away. */
  private static final double PROXIMAL = 10;

  /** An elastic inequality starts with at least this share of the violation as its slack. */
  private static final double PUSH = 0.1;

  /** The violation is at a minimum if neither a step nor the barrier is worth this share of it. */
  private static final double STATIONARY = 1e-9;

  /** The same for a violation that has fallen by less than a hundredth in the given steps. */
  private static final double NEARLY_STATIONARY = 1e-4;

  /** There, changing a variable by its own size gains less than this share, to first order. */
  private static final double LEVEL = 1e-3;

  private static final int PATIENCE = 25;

  private final Relaxation relaxation;
  private final FilterMethod method;
  private final double degree;
  private double mark = Double.POSITIVE_INFINITY;
  private int waited;
  private int failures;

  Restoration(
      Context context,
      Structure structure,
      Bounds bounds,
      Slacks slacks,
      Margins margins,
      Solution from) {
    Evaluation at = context.problem.evaluate(from.x());
    double[] g = at.constraints();
    double[] slack = from.slack().clone();
    double unit = Math.max(Double.MIN_NORMAL, Vectors.maxAbs(Vectors.plus(g, -1, slack)));
    IntStream.Builder elastic = IntStream.builder();
    Arrays.stream(structure.equalities).forEach(elastic);
    for (int i : structure.inequalities) {
      if (!bounds.includes(i) || g[i] <= 0) {
        elastic.add(i);
        slack[i] = Math.max(slack[i], PUSH * Math.min(1, unit));
      }
    }
    List<Structure.Curved> relaxed = slacks.violated(g);
    for (Structure.Curved block : structure.curved) {
      block.copy(g, slack);
    }
    relaxation =
        new Relaxation(
            context.problem, elastic.build().toArray(), unit, margins.of(relaxed, at, unit), false);
    Structure own = relaxation.structure(structure);
    degree = own.degree;
    Solution start = relaxation.extend(from.x(), slack);
    relaxation.setPrice(COST / Math.max(unit / 2, relaxation.violation(start.x())));
    method =
        new FilterMethod(
            context.forProblem(relaxation, relaxation::restrict),
            own,
            start,
            FIRST_GAP * COST / Math.max(1, degree),
            new FilterMethod.Settings(100 * Math.max(1, unit), unused -> 0, PROXIMAL));
  }

  @Override
  public Relaxation relaxation() {
    return relaxation;
  }

  @Override
  public FilterMethod method() {
    return method;
  }

  @Override
  public Verdict after(FilterMethod.Report step) {
    double cost = method.point().at().objective();
    double left = (step.decrement() + method.rule.mu() * Math.max(1, degree)) / cost;
    if (left < STATIONARY && isLevel(cost)) {
      return Verdict.STUCK;
    }
    failures = step.length() > 0 ? 0 : failures + 1;
    waited = cost < 0.99 * mark ? 0 : waited + 1;
    mark = waited == 0 ? cost : mark;
    if (failures == 2) {
      method.estimateMultipliers();
    }
    if (waited > PATIENCE || failures > 3) {
      return left < NEARLY_STATIONARY && isLevel(cost) ? Verdict.STUCK : Verdict.STALLED;
    }
    return Verdict.GOING;
  }

  /** A shift can make the decrement small anywhere, so the gradient must be small too. */
  private boolean isLevel(double cost) {
    Solution point = method.solution();
    double[] gradient = Lagrangian.gradient(method.point().at(), point.multipliers());
    return IntStream.range(0, gradient.length)
        .allMatch(j -> Math.abs(gradient[j]) * (1 + Math.abs(point.x()[j])) <= LEVEL * cost);
  }
}
