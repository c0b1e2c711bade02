package org.somm.solver.interior.nonlinear;

import java.util.List;
import java.util.stream.IntStream;
import org.somm.linalg.Vectors;
import org.somm.problem.Problem;
import org.somm.problem.Solution;
import org.somm.solver.state.Context;

/**
 * Reaches the matrix inequalities that a start violates. It minimises f + price·v, and raises the
 * price at each centred point until they hold. The objective keeps the way close to good solutions.
 * Where the price no longer helps, a {@link Restoration} takes over.
 */
final class Homotopy implements Detour {

  /** The least first price, as a multiple of the objective's slope. */
  private static final double FIRST_PRICE = 10;

  private static final double PRICE_GROWTH = 5;
  private static final double MU_GROWTH = 2;

  /**
   * μ·ν follows this share of the violation's cost, and stays above that of the objective's stake.
   */
  private static final double COST_SHARE = 0.1;

  private static final double STAKE_SHARE = 0.03;

  /** At a high enough price, each σ costs about μ. This multiple of that shows a price too low. */
  private static final double SIGNIFICANT = 3;

  /** The price rises after this many steps even if no point was centred. */
  private static final int STAGE_STEPS = 30;

  /** The homotopy ends after this many rises that each leave the given share of the violation. */
  private static final int PATIENCE = 5;

  private static final double LEFT = 0.98;
  private static final int MAX_RISES = 30;

  private final Problem problem;
  private final Relaxation relaxation;
  private final FilterMethod method;
  private final double degree;
  private double lastViolation = Double.POSITIVE_INFINITY;
  private int steps;
  private int rises;
  private int fruitless;
  private int failures;

  Homotopy(
      Context context,
      Structure structure,
      List<Margin> margins,
      Solution from,
      double leastMu,
      double ceiling) {
    problem = context.problem;
    relaxation = new Relaxation(problem, new int[0], 1, margins, true);
    Structure relaxed = relaxation.structure(structure);
    degree = relaxed.degree;
    Solution start = relaxation.extend(from.x(), from.slack());
    double violation = relaxation.violation(start.x());
    double slope = Math.max(1, Vectors.maxAbs(problem.evaluate(from.x()).gradient()));
    relaxation.setPrice(Math.max(FIRST_PRICE * slope, SIGNIFICANT * leastMu * degree / violation));
    double mu = Math.max(leastMu, COST_SHARE * relaxation.price() * violation / degree);
    method =
        new FilterMethod(
            context.forProblem(relaxation, relaxation::restrict),
            relaxed,
            start,
            mu,
            new FilterMethod.Settings(ceiling, unused -> 0, 0));
    method.rule.freeze(true);
  }

  /** Returns what f could gain if every variable changed by its own size. */
  static double stake(Problem problem, double[] x) {
    double[] gradient = problem.evaluate(x).gradient();
    return IntStream.range(0, x.length).mapToDouble(j -> Math.abs(gradient[j] * x[j])).sum();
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
    double mu = method.rule.mu();
    double violation = relaxation.violation(method.point().x());
    boolean significant =
        relaxation.price() * violation > SIGNIFICANT * mu * relaxation.marginCount();
    method.rule.freeze(significant);
    failures = step.length() > 0 ? 0 : failures + 1;
    if (!significant || !(step.centred() || failures >= 2 || ++steps >= STAGE_STEPS)) {
      return Verdict.GOING;
    }
    fruitless = violation > LEFT * lastViolation ? fruitless + 1 : 0;
    if (fruitless >= PATIENCE || ++rises > MAX_RISES) {
      return step.centred() && fruitless >= PATIENCE ? Verdict.STUCK : Verdict.STALLED;
    }
    lastViolation = violation;
    steps = 0;
    failures = 0;
    relaxation.setPrice(PRICE_GROWTH * relaxation.price());
    double share = Math.min(MU_GROWTH * mu, COST_SHARE * relaxation.price() * violation / degree);
    method.restart(Math.max(share, STAKE_SHARE * stake(problem, solution().x()) / degree));
    return Verdict.CHANGED;
  }
}
