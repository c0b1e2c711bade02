package org.somm.solver.course;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.problem.CheckedProblem;
import org.somm.problem.Constraint;
import org.somm.problem.Problem;
import org.somm.problem.Response;
import org.somm.problem.Solution;
import org.somm.problem.UsesBackend;
import org.somm.solver.NotDifferentiableException;
import org.somm.solver.Options;
import org.somm.solver.Result;
import org.somm.solver.Status;
import org.somm.solver.diagnosis.Diagnosis;
import org.somm.solver.diagnosis.Pair;
import org.somm.solver.diagnosis.Verdict;
import org.somm.solver.multiplier.KktDerivative;
import org.somm.solver.multiplier.Step;
import org.somm.solver.scaling.Scaling;
import org.somm.solver.state.Context;
import org.somm.solver.state.Monitor;

/**
 * Tests the conditions under which a solution has derivatives, and finds them in the user's units.
 */
public final class Differentiation {
  /**
   * The most that a test of rank may cost. Beyond it, the solve with a random right side decides.
   */
  private static final double RANK_BUDGET = 1e9;

  /**
   * The user's units are kept unless those that suit the solution differ by this factor in a share
   * of the parts.
   */
  private static final double WRONG = 1e3;

  private static final double MANY = 0.1;

  /** A derivative's equations hold to this multiple of the tolerance, within the given limits. */
  private static final double LEEWAY = 100;

  private static final double TIGHTEST = 1e-10;
  private static final double LOOSEST = 1e-5;

  private final Scaling scaling;
  private final KktDerivative system;
  private final double accuracy;

  /** Throws a {@link NotDifferentiableException} unless the conditions hold. */
  public Differentiation(Problem given, Result result, Options options, Backend backend) {
    if (result.status() != Status.OPTIMAL) {
      throw new NotDifferentiableException("the status is " + result.status());
    }
    Problem bound = given instanceof UsesBackend user ? user.on(backend) : given;
    requireRegular(
        Diagnosis.of(bound, result, new Diagnosis.Means(backend, RANK_BUDGET, () -> false)),
        given.constraints());
    Problem problem = new CheckedProblem(bound);
    Solution point = result.solution();
    Options plain = Options.builder().listener(options.listener()).build();
    Monitor monitor = new Monitor(problem, plain, backend, System.nanoTime());
    Scaling tamed = Scaling.of(problem, problem.evaluate(point.x()));
    Scaling suiting = monitor.balanced(point, tamed);
    scaling = suiting.distance(tamed, MANY) >= WRONG ? suiting : tamed;
    accuracy = Math.max(TIGHTEST, Math.min(LOOSEST, LEEWAY * options.tolerance()));
    Context context =
        new Context(scaling.apply(problem), scaling::toUser, unused -> {}, plain, backend, monitor);
    system = new KktDerivative(context, scaling.toScaled(point));
    // A singular system has no solution for almost any right side.
    SplittableRandom random = new SplittableRandom(0);
    system.solve(
        random.doubles(point.x().length, -1, 1).toArray(),
        random.doubles(point.slack().length, -1, 1).toArray(),
        LOOSEST);
  }

  private static void requireRegular(Diagnosis diagnosis, List<Constraint> constraints) {
    if (diagnosis.obstacle() != null) {
      throw new NotDifferentiableException(diagnosis.obstacle());
    }
    for (Pair.Side side : List.of(Pair.Side.NEITHER, Pair.Side.DOUBTFUL)) {
      for (Pair pair : diagnosis.pairs()) {
        if (pair.side() == side) {
          Constraint block = constraints.get(pair.block());
          throw new NotDifferentiableException(
              String.format(
                  Locale.ROOT,
                  "strict complementarity %s in %s, where a value of %.1e meets a multiplier of %.1e%s",
                  side == Pair.Side.NEITHER ? "fails" : "is in doubt",
                  block.kind().isScalar() ? block.describe(pair.index()) : block.name(),
                  pair.value(),
                  pair.multiplier(),
                  side == Pair.Side.NEITHER ? "" : "; a tighter tolerance may settle it"));
        }
      }
    }
    if (diagnosis.nondegeneracy().verdict() == Verdict.FAILS) {
      throw new NotDifferentiableException(KktDerivative.DEGENERATE);
    }
  }

  /** See {@link Response#forward}. */
  public Response.Pair forward(Response.Pair perturbation) {
    double[] slopes = scaled(perturbation.variables(), scaling.columns(), "variables");
    Vectors.scale(scaling.objective(), slopes);
    Step step = system.solve(slopes, scaled(perturbation.rows(), scaling.rows(), "rows"), accuracy);
    return new Response.Pair(
        scaling.userVariables(step.x()), scaling.userMultipliers(step.y().read()));
  }

  private static double[] scaled(double[] vector, double[] factors, String what) {
    if (vector.length != factors.length || Vectors.firstNotFinite(vector) >= 0) {
      throw new IllegalArgumentException(
          "the vector for the " + what + " must have " + factors.length + " finite entries");
    }
    return IntStream.range(0, vector.length).mapToDouble(k -> vector[k] * factors[k]).toArray();
  }
}
