package org.somm.solver.interior.nonlinear;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;
import org.somm.problem.EvaluationException;
import org.somm.problem.Solution;
import org.somm.solver.Residuals;
import org.somm.solver.Snapshot;
import org.somm.solver.scaling.Scaling;
import org.somm.solver.state.Context;

/**
 * The interior opening for a problem that may be nonconvex, from any start. It runs a {@link
 * FilterMethod} on the problem, and takes a {@link Detour} when feasibility needs one.
 */
public final class NonlinearOpening {

  /** Why the opening has paused. */
  public enum Pause {
    /** The problem is solved. */
    SOLVED,
    /** It is near a solution, where the multiplier method may do better. It can go on. */
    NEAR,
    STALLED,
    /** It is at a local minimum of the violation. */
    INFEASIBLE
  }

  /** The violation may grow to this multiple of the start's, and after a restoration to that. */
  private static final double FIRST_CEILING = 100;

  private static final double LATER_CEILING = 0.1;

  /** A restoration ends at this share of the violation at which it began. */
  private static final double RESTORED = 0.01;

  /** The most μ that carries over from a restoration, and the most restorations. */
  private static final double RESTORED_MU = 10;

  private static final int MAX_RESTORATIONS = 30;

  /** Steps that still gain after this many follow a valley that has no end in sight. */
  private static final int MAX_STEPS = 3000;

  /**
   * After a flight, the ceiling is this share of its violation. After two, the descent is taken to
   * be real.
   */
  private static final double FLIGHT_CEILING = 0.03;

  private static final int MAX_FLIGHTS = 2;

  /** A stationary point of the violation is moved once, by this share of each variable. */
  private static final double SHAKE = 0.1;

  /** Below this residual, two steps that each leave the given share of it are slow. */
  private static final double FIRST_HANDOVER = 1e-5;

  private static final double SLOW = 0.2;

  /** After a pause, the residual must fall by this factor before the next. */
  private static final double HANDOVER_GAP = 30;

  private final Context context;
  private final Structure structure;
  private final Bounds bounds;
  private final Slacks slacks;
  private final Margins margins;
  private final Widening widening;
  private final double firstViolation;
  private final Solution origin;
  private final double originMu;
  private FilterMethod method;
  private FlightWatch flight;
  private @Nullable Detour detour;
  private ProgressWatch watch = new ProgressWatch();

  /** The violation at which the present detour may end, and the μ from before it. */
  private double target = Double.POSITIVE_INFINITY;

  private double suspendedMu;
  private double ceiling;
  private boolean stuck;
  private boolean shaken;
  private int flights;
  private int steps;
  private int restorations;
  private double handover = FIRST_HANDOVER;
  private double residual = Double.POSITIVE_INFINITY;
  private int slowSteps;

  /** Starts at x, moved inside its bounds. */
  public static NonlinearOpening from(Context context, Scaling scaling, double[] x) {
    return new NonlinearOpening(context, scaling, x, null, 0);
  }

  /** Goes on from an earlier iterate and its μ, as far as that point is inside the cones. */
  public static NonlinearOpening resumed(
      Context context, Scaling scaling, Solution point, double mu) {
    return new NonlinearOpening(context, scaling, point.x(), point, mu);
  }

  private NonlinearOpening(
      Context context,
      Scaling scaling,
      double[] start,
      @Nullable Solution earlier,
      double earlierMu) {
    this.context = context;
    structure = Structure.near(context.problem, start);
    bounds = new Bounds(context.problem, structure, start);
    slacks = new Slacks(structure, context.backend);
    margins = new Margins(structure, slacks, scaling.rows());
    widening = new Widening(scaling.objective());
    double[] x = earlier == null ? insideBounds(start) : start;
    Evaluation at = context.problem.evaluate(x);
    widening.follow(at);
    originMu = earlierMu > 0 ? earlierMu : FirstPoint.mu(context.problem, x, structure.degree);
    FirstPoint begun =
        earlier != null && slacks.settle(x, at, earlier.slack(), widening.room(originMu)) != null
            ? new FirstPoint(earlier, List.of())
            : FirstPoint.at(x, at, slacks, bounds);
    origin = begun.point();
    firstViolation =
        Math.max(1, Vectors.sumAbs(Vectors.plus(at.constraints(), -1, origin.slack())));
    ceiling = FIRST_CEILING * firstViolation;
    if (begun.violated().isEmpty()) {
      method = onProblem(origin, originMu);
    } else {
      context.monitor.decide("relaxing the matrix inequalities that the start violates");
      detour =
          new Homotopy(
              context,
              structure,
              margins.of(begun.violated(), at, FirstPoint.LEAST_MU),
              origin,
              originMu,
              ceiling);
      method = detour.method();
    }
    flight = new FlightWatch(method.point().measures());
  }

  private double[] insideBounds(double[] start) {
    double[] x = bounds.inside(start);
    try {
      context.problem.evaluate(x);
      return x;
    } catch (EvaluationException outsideDomain) {
      return start;
    }
  }

  private FilterMethod onProblem(Solution start, double mu) {
    return new FilterMethod(
        context, structure, start, mu, new FilterMethod.Settings(ceiling, widening::room, 0));
  }

  /** Returns the last iterate. An earlier one may have a smaller residual, but elsewhere. */
  public Solution point() {
    return detour == null ? method.solution() : detour.solution();
  }

  /** Takes steps until there is a reason to pause. */
  public Pause advance() {
    while (!context.monitor.solved()) {
      context.monitor.poll();
      if (++steps > MAX_STEPS) {
        return Pause.STALLED;
      }
      FilterMethod.Report step = method.step();
      context.monitor.tally.countOpening();
      Pause pause = judge(step, record());
      if (pause != null && !context.monitor.solved()) {
        return pause;
      }
    }
    return Pause.SOLVED;
  }

  private Residuals record() {
    Solution point = method.solution();
    Residuals residuals =
        method.context.record(Snapshot.Stage.NONLINEAR_INTERIOR, point, method.rule.mu());
    if (!(detour instanceof Restoration)) {
      double[] y = point.multipliers();
      Evaluation at = method.point().at();
      double gap =
          Math.max(Vectors.dot(point.slack(), y), Math.abs(Vectors.dot(at.constraints(), y)));
      method.rule.suffices(
          residuals.gap() > 0 ? gap * context.options.tolerance() / residuals.gap() : 0);
      widening.follow(at);
    }
    slowSteps = residuals.worst() > SLOW * residual ? slowSteps + 1 : 0;
    residual = residuals.worst();
    return residuals;
  }

  /** Acts on what a step did, and returns the reason to pause, if there is one. */
  private @Nullable Pause judge(FilterMethod.Report step, Residuals residuals) {
    if (detour != null) {
      if (tryToReturn(detour)) {
        return null;
      }
      Detour.Verdict verdict = detour.after(step);
      if (verdict == Detour.Verdict.STUCK || verdict == Detour.Verdict.STALLED) {
        return afterDeadEnd(verdict == Detour.Verdict.STUCK, residuals);
      }
      if (verdict == Detour.Verdict.CHANGED || detour instanceof Restoration) {
        watch = new ProgressWatch();
        return null;
      }
    }
    if (detour == null
        && !structure.holds
        && flights < MAX_FLIGHTS
        && flight.after(step.length(), method.point().measures())) {
      callBack();
      return null;
    }
    // What the narrowing of the cones leaves over is no violation of the problem as given.
    Iterate point = method.point();
    double violation =
        Vectors.sumAbs(Vectors.plus(point.at().constraints(), -1, method.solution().slack()));
    Filter.Measures measures =
        new Filter.Measures(Math.min(violation, point.violation()), point.at().objective(), 0);
    switch (watch.after(step.length(), measures, method.rule.mu(), residual)) {
      case ESTIMATE_MULTIPLIERS -> method.estimateMultipliers();
      case RESTORE -> {
        if (restorations == MAX_RESTORATIONS) {
          return Pause.STALLED;
        }
        restore(point(), method.point().violation());
      }
      case STOP -> {
        return Pause.STALLED;
      }
      case GO_ON -> {
        // Off the central path, a point in a curved cone has only half the digits of its residual.
        boolean curved = !structure.curved.isEmpty() && handover == FIRST_HANDOVER;
        if (residual < handover && (curved || slowSteps >= 2)) {
          handover = residual / HANDOVER_GAP;
          return Pause.NEAR;
        }
      }
    }
    return null;
  }

  /** Returns the reason to pause after a detour has failed, or null if another has begun. */
  private @Nullable Pause afterDeadEnd(boolean stationary, Residuals residuals) {
    if (residuals.primal() <= 100 * context.options.tolerance()) {
      return Pause.STALLED;
    }
    // The least violation need not be attained, and then only the homotopy comes to rest.
    stuck |= stationary;
    if (detour instanceof Homotopy) {
      restore(point(), method.point().violation());
      return null;
    }
    if (!stationary || shaken) {
      return stuck ? Pause.INFEASIBLE : Pause.STALLED;
    }
    // Neither slope nor curvature shows the way off a flat saddle, such as that of x·y·z at zero.
    context.monitor.decide("moving the point at random, in case the violation is at a saddle");
    shaken = true;
    Random random = new Random(1);
    double[] x =
        insideBounds(
            Arrays.stream(point().x())
                .map(v -> v + SHAKE * (1 + Math.abs(v)) * random.nextGaussian())
                .toArray());
    try {
      Solution moved = FirstPoint.at(x, context.problem.evaluate(x), slacks, bounds).point();
      detour = new Restoration(context, structure, bounds, slacks, margins, moved);
    } catch (EvaluationException outsideDomain) {
      return Pause.INFEASIBLE;
    }
    method = detour.method();
    return null;
  }

  /** Goes back to the start, and restores feasibility there before the objective has a say. */
  private void callBack() {
    context.monitor.decide(
        "going back to the start, as the objective draws the iterates away from feasibility");
    flights++;
    double lower = FLIGHT_CEILING * Math.min(ceiling, method.point().violation());
    method = onProblem(origin, originMu);
    double violation = method.point().violation();
    if (violation > lower) {
      restore(origin, violation);
      target = Math.min(target, lower / 2);
      ceiling = lower;
    } else {
      ceiling = lower;
      begin(onProblem(origin, originMu));
    }
  }

  private void begin(FilterMethod next) {
    method = next;
    detour = null;
    stuck = false;
    watch = new ProgressWatch();
    flight = new FlightWatch(next.point().measures());
  }

  private void restore(Solution from, double violation) {
    context.monitor.decide("restoring feasibility");
    restorations++;
    target = Math.max(RESTORED * violation, context.options.tolerance());
    ceiling = flights > 0 ? ceiling : LATER_CEILING * Math.max(firstViolation, violation);
    suspendedMu = method.rule.mu();
    detour = new Restoration(context, structure, bounds, slacks, margins, from);
    method = detour.method();
  }

  /** Ends the detour if the problem's own held cones hold, and its violation is low enough. */
  private boolean tryToReturn(Detour ending) {
    Solution point = ending.solution();
    Iterate back = slacks.settle(point.x(), context.problem.evaluate(point.x()), point.slack(), 0);
    if (back == null || back.violation() > target) {
      return false;
    }
    context.monitor.decide("returning to the problem as given");
    double mu = method.rule.mu();
    // The multipliers of a restoration say nothing about f.
    begin(
        ending instanceof Restoration
            ? onProblem(
                new Solution(point.x(), back.slack(), new double[back.slack().length]),
                Math.max(suspendedMu, Math.min(mu, RESTORED_MU)))
            : onProblem(new Solution(point.x(), back.slack(), point.multipliers()), mu));
    return true;
  }
}
