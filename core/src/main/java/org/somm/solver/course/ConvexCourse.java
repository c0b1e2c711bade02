package org.somm.solver.course;

import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Vector;
import org.somm.problem.ConicProgram;
import org.somm.problem.Solution;
import org.somm.solver.Snapshot;
import org.somm.solver.Status;
import org.somm.solver.interior.FaceReduction;
import org.somm.solver.interior.InteriorOpening;
import org.somm.solver.interior.InteriorProgress;
import org.somm.solver.interior.RescaledInterior;
import org.somm.solver.multiplier.Augmented;
import org.somm.solver.multiplier.InnerSolver;
import org.somm.solver.multiplier.MultiplierMethod;
import org.somm.solver.state.Context;
import org.somm.solver.state.Halt;
import org.somm.solver.state.Iterate;
import org.somm.solver.state.Monitor;

/**
 * Chooses the opening for a convex problem, and hands over between it and the multiplier method.
 */
final class ConvexCourse {
  /** The iterations that an interior method typically takes. */
  private static final int INTERIOR_ITERATIONS = 20;

  /**
   * What ADMM and the multiplier method together typically cost, in projections, when they work.
   */
  private static final int SPLITTING_PROJECTIONS = 150;

  /** A whole interior solve of this cost takes a fraction of a second, and is the safer choice. */
  private static final double CHEAP = 5e9;

  /**
   * The residual at which the interior opening hands over. The first projection halves the digits.
   */
  private static final double INTERIOR_HANDOVER = 1e-6;

  /** ADMM may spend this share of what the interior method would cost, before that takes over. */
  private static final double TRIAL_SHARE = 0.15;

  /** Iterations of the multiplier method without progress, when another method can take over. */
  private static final int SHORT_PATIENCE = 6;

  /** The rescaled interior method may take about a second an iteration for the last digits. */
  private static final double RESCALING_BUDGET = 4e10;

  /** A warm start with a larger relative residual is of no use to the interior opening. */
  private static final double WARM = 0.01;

  /** A warm start moves inside the cones by this multiple of its relative residual. */
  private static final double PUSH = 0.3;

  /** The first penalty of a nearness problem, whose objective is scaled to a curvature of 1. */
  private static final double NEARNESS_PENALTY = 1;

  private final Context context;
  private final ConicProgram program;
  private final Monitor monitor;

  private final boolean persist;
  private double resumedPenalty;

  /**
   * Unless it is to {@code persist}, the interior opening gives up once multiplier steps have
   * failed.
   */
  ConvexCourse(Context context, ConicProgram program, boolean persist) {
    this.persist = persist;
    this.context = context;
    this.program = program;
    monitor = context.monitor;
  }

  void run(Solution start) {
    Snapshot snapshot = monitor.takeSnapshot();
    if (snapshot == null) {
      begin(start);
    } else {
      resume(start, snapshot);
    }
    if (persist && !monitor.solved() && !monitor.sawFeasiblePoint()) {
      minimiseViolation();
    }
  }

  private void resume(Solution point, Snapshot snapshot) {
    switch (snapshot.stage()) {
      case INTERIOR -> interior(point, false);
      case RESCALED_INTERIOR -> interior(point, true);
      case ADMM, MULTIPLIER, NONLINEAR_INTERIOR, LOW_RANK -> {
        if (snapshot.stage() == Snapshot.Stage.MULTIPLIER) {
          new MultiplierMethod(context)
              .run(
                  point.x(),
                  context.vector(point.multipliers()),
                  snapshot.parameter(),
                  SHORT_PATIENCE);
        }
        resumedPenalty = snapshot.parameter();
        if (!monitor.solved()) {
          begin(point);
        }
      }
    }
  }

  private void begin(Solution start) {
    boolean warm = context.options.start().isPresent() && resumedPenalty == 0;
    switch (context.options.opening()) {
      case NONE -> multiplierMethod(start, MultiplierMethod.PATIENCE);
      case ADMM -> splitting(start, Double.POSITIVE_INFINITY);
      case INTERIOR -> interior();
      case AUTO -> {
        if (warm) {
          monitor.decide("opening: none, as there is a warm start");
          multiplierMethod(start, SHORT_PATIENCE);
        }
        if (!monitor.solved()) {
          byCost(start, warm);
        }
      }
    }
  }

  /**
   * Minimises the distance of A·x + b from the cone, which is L_c without an objective at y = 0. If
   * that distance is positive, y⁺ at the minimiser is a certificate of infeasibility.
   */
  private void minimiseViolation() {
    monitor.decide("minimising the violation, as no feasible point was found");
    Context violation = context.forProblem(program.withoutObjective(), UnaryOperator.identity());
    Augmented start =
        Augmented.at(
            violation,
            new double[program.variables()],
            Vector.zeros(context.backend, program.offset().length),
            1);
    Augmented end =
        new InnerSolver(violation)
            .minimise(
                start,
                point ->
                    point.infeasibility() < 1e-10
                        || point.stationarity() < 1e-14 * point.infeasibility());
    violation.record(null, end.iterate(), 1);
  }

  private void byCost(Solution start, boolean warm) {
    if (context.eigenbasis != null) {
      monitor.decide(
          "opening: none, as the variable is the matrix itself; Newton systems in its eigenbasis");
      // The start is the unconstrained minimiser.
      double[] x = Vectors.times(-1 / program.quadratic().get(0, 0), program.cost());
      new MultiplierMethod(context)
          .run(
              x,
              Vector.zeros(context.backend, start.slack().length),
              context.options.penalty().orElse(NEARNESS_PENALTY),
              2 * SHORT_PATIENCE);
      if (monitor.solved()) {
        return;
      }
    }
    double splitting =
        SPLITTING_PROJECTIONS * context.splittingStepCost(program.quadratic(), program.matrix());
    double interior = interiorCost(Math.max(CHEAP, 2 * splitting));
    if (interior <= Math.max(CHEAP, 2 * splitting)) {
      monitor.decide(
          "opening: interior, at an estimated %.1e operations; ADMM would take %.1e if it worked",
          interior, splitting);
      if (warm) {
        interiorNear(start);
      }
      if (!monitor.solved()) {
        interior();
      }
      return;
    }
    monitor.decide(
        "opening: ADMM, at an estimated %.1e operations; the interior method %s",
        splitting,
        Double.isFinite(interior)
            ? String.format(Locale.ROOT, "would take %.1e", interior)
            : "does not fit in memory");
    Iterate reached = splitting(start, TRIAL_SHARE * SPLITTING_PROJECTIONS * interior / splitting);
    double analysed = monitor.solved() ? 0 : interiorCost(Double.POSITIVE_INFINITY);
    if (analysed > 2 * interior) {
      monitor.decide("going on with ADMM, as the interior method has turned out to cost more");
      splitting(reached.solution(), TRIAL_SHARE * SPLITTING_PROJECTIONS * analysed / splitting);
    }
    if (!monitor.solved() && Double.isFinite(analysed)) {
      monitor.decide("changing to the interior opening, as progress is slow");
      interior();
    }
  }

  /**
   * Returns the cost of the interior method, or about the least it could be if that is above {@code
   * enough}.
   */
  private double interiorCost(double enough) {
    double factor =
        context.direct.factorCost(
            program.quadratic(), program.matrix(), enough / INTERIOR_ITERATIONS);
    return INTERIOR_ITERATIONS
        * (factor + context.cone.barrierCost(context.direct.blocks(program.matrix())));
  }

  /** Runs ADMM and the multiplier method, and returns ADMM's last point. */
  private Iterate splitting(Solution start, double allowance) {
    SplittingCourse course = new SplittingCourse(context, start, resumedPenalty, allowance);
    course.run();
    return course.point();
  }

  /** Runs the interior opening from a warm start, moved inside by about its own error. */
  private void interiorNear(Solution start) {
    double[] centre = new double[start.slack().length];
    context.cone.identity(centre);
    double error =
        Augmented.at(
                context, start.x(), context.vector(start.multipliers()), context.penaltyAt(start))
            .relativeResidual();
    if (error > WARM || Vectors.isZero(centre)) {
      return;
    }
    double share = Math.max(1e-8, PUSH * error) / Vectors.norm(centre);
    Solution inside =
        new Solution(
            start.x(),
            Vectors.plus(start.slack(), share * (1 + Vectors.norm(start.slack())), centre),
            Vectors.plus(
                start.multipliers(), share * (1 + Vectors.norm(start.multipliers())), centre));
    interior(inside, false, false);
    if (!monitor.solved()) {
      monitor.decide("starting the interior opening afresh, as it has stalled near the warm start");
    }
  }

  private void interior() {
    interior(null, false);
  }

  /**
   * Runs the interior opening, afresh or from an earlier iterate of the usual or the rescaled form.
   */
  private void interior(@Nullable Solution earlier, boolean rescaled) {
    FaceReduction face =
        context.options.keepsUnits() ? null : FaceReduction.of(program, context.backend);
    if (face != null) {
      monitor.decide(
          "reducing to a face of the cone, as a constraint leaves no multiplier strictly feasible");
      Context onFace = context.forProblem(face.reduced(), face::toOriginal);
      new ConvexCourse(onFace, face.reduced(), false)
          .interior(earlier == null ? null : face.toReduced(earlier), rescaled, false);
      if (monitor.bestResidual() <= INTERIOR_HANDOVER) {
        return;
      }
      monitor.decide("returning to the whole cone");
    }
    interior(earlier, rescaled, persist);
  }

  /** As above, but gives up once the multiplier method has failed, unless {@code persist}. */
  private void interior(@Nullable Solution earlier, boolean rescaled, boolean persist) {
    double iterationCost = interiorCost(Double.POSITIVE_INFINITY) / INTERIOR_ITERATIONS;
    if (Double.isInfinite(iterationCost)) {
      throw new Halt(
          Status.INACCURATE,
          "the interior opening does not fit in memory; choose ADMM, or enlarge the heap");
    }
    monitor.decide("Schur systems by %s Cholesky", context.direct.isSparse() ? "sparse" : "dense");
    context.newton.factoriseUpTo(10 * iterationCost);
    InteriorOpening opening = new InteriorOpening(context, program, earlier);
    InteriorProgress progress = opening.progress();
    if (rescaled && earlier != null) {
      progress.giveUp();
    }
    // Two or three multiplier steps cost more than the two interior ones from 1e-6 to 1e-8.
    if (INTERIOR_ITERATIONS * iterationCost <= CHEAP || context.options.tolerance() < 1e-9) {
      opening.advance(INTERIOR_HANDOVER);
      if (!progress.stalled() && !finish(progress.best())) {
        monitor.decide("returning to the interior opening, as those steps do not help");
      }
    }
    opening.advance(0);

    if ((!rescaled && finish(progress.best())) || !persist) {
      return;
    }

    // A poor answer is worth ten times the effort.
    double budget =
        Math.max(10 * iterationCost, RESCALING_BUDGET)
            * (monitor.bestResidual() > INTERIOR_HANDOVER ? 10 : 1);
    if (RescaledInterior.iterationCost(context, program)
        <= (rescaled ? Double.MAX_VALUE : budget)) {
      monitor.decide(
          "continuing the interior opening in rescaled form, as rounding has stopped it");
      progress = new RescaledInterior(context, program, opening.lastSound()).run();
    }
    if (!monitor.solved()
        && (monitor.bestResidual() > INTERIOR_HANDOVER
            || INTERIOR_ITERATIONS * iterationCost <= CHEAP)) {
      monitor.decide(
          "handing over to the multiplier method with inner minimisation, as the interior opening has stalled");
      multiplierMethod(progress.best(), SHORT_PATIENCE);
    }
  }

  /** Tries for the last digits by multiplier steps, and tells whether the problem is solved. */
  private boolean finish(Solution point) {
    if (!monitor.solved()) {
      monitor.decide("handing over to the multiplier method");
      new MultiplierMethod(context)
          .polish(point.x(), point.multipliers(), context.penaltyAt(point));
    }
    return monitor.solved();
  }

  private void multiplierMethod(Solution point, int patience) {
    new MultiplierMethod(context)
        .run(point.x(), context.vector(point.multipliers()), context.penaltyAt(point), patience);
  }
}
