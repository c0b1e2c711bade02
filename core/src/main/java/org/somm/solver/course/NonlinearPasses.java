package org.somm.solver.course;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.NumericalException;
import org.somm.problem.Problem;
import org.somm.problem.Solution;
import org.somm.solver.Options;
import org.somm.solver.scaling.Scaling;
import org.somm.solver.state.Context;
import org.somm.solver.state.Halt;
import org.somm.solver.state.Iterate;
import org.somm.solver.state.Monitor;

/** Solves a nonlinear problem from one start, and changes its units when they prove wrong. */
final class NonlinearPasses {

  /** The user's units are kept at first, unless those that suit the start differ by this factor. */
  private static final double PLAINLY_WRONG = 1e6;

  /**
   * That may be a few odd rows, so this share of the rows or variables must differ by the next
   * factor too.
   */
  private static final double MANY = 0.25;

  private static final double WIDELY_WRONG = 1e3;

  /**
   * They are not kept either if most variables are this large. Small ones are natural where many
   * add up to 1.
   */
  private static final double TYPICALLY_WRONG = 100;

  private final Problem problem;
  private final Options options;
  private final Backend backend;
  private final Monitor monitor;
  private final double[] origin;
  private final double[] zero;

  private record Pass(Scaling scaling, Solution start) {}

  /** Takes the point where the solve first began, which a resumed one does not start from. */
  NonlinearPasses(
      Problem problem, Options options, Backend backend, Monitor monitor, Solution origin) {
    this.problem = problem;
    this.options = options;
    this.backend = backend;
    this.monitor = monitor;
    this.origin = origin.x();
    zero = new double[origin.slack().length];
  }

  void run(Solution start, boolean warm) {
    RuntimeException failure =
        options.keepsUnits()
            ? attempt(new Pass(Scaling.none(start), start), warm)
            : inSuitingUnits(start, warm);
    if (failure != null) {
      throw failure;
    }
  }

  private @Nullable RuntimeException inSuitingUnits(Solution start, boolean warm) {
    Scaling tamed = Scaling.of(problem, problem.evaluate(origin));
    Scaling suiting = monitor.balanced(cold(origin), tamed);
    double difference = suiting.distance(tamed);
    boolean wrong =
        (difference >= PLAINLY_WRONG && suiting.distance(tamed, MANY) >= WIDELY_WRONG)
            || suiting.typicalUnit() >= TYPICALLY_WRONG;
    Pass pass = new Pass(tamed, start);
    RuntimeException failure = wrong ? null : attempt(pass, warm);
    // A pass that found no feasible point has left nothing better than the start to go by.
    boolean lost =
        difference >= Rebalancing.DIFFERENT && !monitor.solved() && !monitor.sawFeasiblePoint();
    if (wrong || lost) {
      monitor.decide("solving in units that suit the start");
      monitor.beWary();
      pass = new Pass(suiting, start);
      failure = attempt(pass, warm && wrong);
    }
    Rebalancing rebalancing = new Rebalancing(monitor);
    for (pass = next(pass, rebalancing); pass != null; pass = next(pass, rebalancing)) {
      failure = attempt(pass, false);
    }
    return failure;
  }

  private Solution cold(double[] x) {
    return new Solution(x, zero, zero);
  }

  private @Nullable Pass next(Pass ended, Rebalancing rebalancing) {
    Scaling scaling =
        rebalancing.next(ended.scaling, point -> monitor.balanced(point, ended.scaling));
    return scaling == null ? null : new Pass(scaling, cold(rebalancing.point().x()));
  }

  /** Runs a pass, and returns what ended it if other units might get further. */
  private @Nullable RuntimeException attempt(Pass pass, boolean warm) {
    Scaling scaling = pass.scaling;
    DivergenceWatch watch = new DivergenceWatch(problem, origin, options.tolerance(), backend);
    Consumer<Iterate> observer = point -> watch.examine(scaling.userVariables(point.x()));
    Context context =
        new Context(scaling.apply(problem), scaling::toUser, observer, options, backend, monitor);
    try {
      new NonlinearCourse(context, scaling).run(scaling.toScaled(pass.start), warm);
      return null;
    } catch (Halt halt) {
      if (NonlinearSolve.ends(halt.status())) {
        throw halt;
      }
      return halt;
    } catch (NumericalException breakdown) {
      return breakdown;
    }
  }
}
