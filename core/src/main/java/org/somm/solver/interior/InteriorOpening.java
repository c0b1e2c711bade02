package org.somm.solver.interior;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.somm.cone.Barrier;
import org.somm.linalg.Vectors;
import org.somm.linalg.factor.SymmetricSystem;
import org.somm.problem.Cones;
import org.somm.problem.ConicProgram;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Solution;
import org.somm.solver.Residuals;
import org.somm.solver.Snapshot;
import org.somm.solver.state.Context;

/** The primal-dual interior opening for a convex problem, from an infeasible start. */
public final class InteriorOpening {
  /**
   * The start, as a multiple of the cone's centre. The data have unit norm, and a start that is too
   * large costs an iteration for each factor of ten, while one that is too small costs many.
   */
  private static final double FIRST_SLACK = 100;

  private static final double FIRST_MULTIPLIER = 10;

  /** The Newton equations must hold to this share of the residual that a step is to remove. */
  private static final double ACCURACY = 1e-3;

  /** A residual p below this multiple of what is harmless need not outrun μ. */
  private static final double PATIENT_PRIMAL = 30;

  /** A p below this share of what is harmless changes no step. */
  private static final double NEGLIGIBLE = 1e-3;

  /** A p below this share of the tolerance need not fall further. */
  private static final double WAIT = 0.1;

  /** A p below this many ulps of the slack is rounding. */
  private static final double NOISE = 20;

  private final Context context;
  private final ConicProgram program;
  private final Barrier barrier;
  private final PredictorCorrector method;
  private final InteriorProgress progress;

  private final int[] equalities;
  private final SchurFactor factor;

  /** Equalities weigh in the matrix, but their part in a solve is left to the factor. */
  private double equalityWeight;

  private Solution point;
  private Solution lastSound;
  private double primalResidual = Double.POSITIVE_INFINITY;

  /** Starts from an earlier iterate if there is one and it is inside the cones, or else afresh. */
  public InteriorOpening(Context context, ConicProgram program, @Nullable Solution earlier) {
    this.context = context;
    this.program = program;
    barrier = context.cone.barrier(context.backend, () -> equalityWeight);
    equalities = Cones.equalities(program.constraints());
    factor = new SchurFactor(program.matrix(), equalities);
    method = new PredictorCorrector(context, program, barrier);
    point =
        new Solution(
            new double[program.variables()],
            Vectors.times(FIRST_SLACK, method.identity()),
            Vectors.times(FIRST_MULTIPLIER, method.identity()));
    point = earlier == null ? point : inside(earlier, point);
    barrier.setSlack(point.slack());
    barrier.setMultiplier(point.multipliers());
    lastSound = point;
    progress = new InteriorProgress(point);
  }

  /** Returns the iterate, nudged inwards if rounding has put it just outside, or the fallback. */
  private Solution inside(Solution iterate, Solution fallback) {
    for (double nudge = 0; nudge < 1e-11; nudge = Math.max(1e-16, 10 * nudge)) {
      double[] slack =
          Vectors.plus(iterate.slack(), nudge * Vectors.maxAbs(iterate.slack()), method.identity());
      double[] y =
          Vectors.plus(
              iterate.multipliers(),
              nudge * Vectors.maxAbs(iterate.multipliers()),
              method.identity());
      if (barrier.setSlack(slack) && barrier.setMultiplier(y)) {
        return new Solution(iterate.x(), slack, y);
      }
    }
    return fallback;
  }

  public InteriorProgress progress() {
    return progress;
  }

  /** Returns the last iterate that rounding had not yet touched. */
  public Solution lastSound() {
    return lastSound;
  }

  /** Steps until the residual in the user's units is at most {@code target}, or progress stalls. */
  public void advance(double target) {
    while (progress.bestResidual() > target && !progress.stalled() && !context.monitor.solved()) {
      context.monitor.poll();
      PredictorCorrector.Move move = step();
      if (move == null) {
        progress.giveUp();
        return;
      }
      if (move.sound() && point.x() == progress.best().x()) {
        lastSound = point;
      }
      point = new Solution(Vectors.plus(point.x(), 1, move.x()), move.slack(), move.y());
      context.monitor.tally.countOpening();
      double mu = method.barrierParameter(move.slack(), move.y());
      Residuals residuals = context.record(Snapshot.Stage.INTERIOR, point, mu);
      primalResidual = residuals.primal();
      progress.note(point, residuals.worst(), mu, move);
    }
  }

  private PredictorCorrector.@Nullable Move step() {
    Evaluation at = program.evaluate(point.x());

    equalityWeight = SchurFactor.EQUALITY_WEIGHT;
    SymmetricSystem schur = context.direct.assemble(program.quadratic(), program.matrix(), barrier);
    equalityWeight = 0;
    if (!factor.factor(schur)) {
      return null;
    }
    double[] r = Lagrangian.gradient(at, point.multipliers());
    double[] p = Vectors.plus(at.constraints(), -1, point.slack());
    // The residuals add ⟨x, r⟩ and ⟨y, p⟩ to the duality gap, so they do no harm below these.
    double gap = Vectors.dot(point.slack(), point.multipliers());
    double harmlessR = gap / (1 + Vectors.norm(point.x()));
    double harmlessP = gap / (1 + Vectors.norm(point.multipliers()));
    double sizeR = Vectors.norm(r);
    double sizeP = Vectors.norm(p);
    // What rounding leaves of g − s is noise, which D would magnify. And a p that is far below
    // both the gap and the tolerance can wait, which keeps Δs sparse and saves a product.
    if (sizeP < NOISE * Math.ulp(1.0) * Vectors.norm(point.slack())
        || (sizeP < NEGLIGIBLE * harmlessP
            && primalResidual < WAIT * context.options.tolerance())) {
      Arrays.fill(p, 0);
      sizeP = 0;
    }

    // Without an objective, r is all that keeps y from being a certificate.
    boolean patientDual = sizeR < harmlessR && Vectors.maxAbs(program.cost()) > 0;
    InteriorSystem system =
        new InteriorSystem(
            program.quadratic(),
            program.matrix(),
            new Centring.Plain(barrier, context.direct.blocks(program.matrix())),
            factor,
            equalities,
            r,
            p);
    double allowedR = ACCURACY * Math.max(sizeR, harmlessR / 10);
    double allowedP = ACCURACY * Math.max(sizeP, harmlessP / 10);
    return method.step(
        system.weighingEqualities(allowedR > 0 && allowedR < allowedP ? allowedR / allowedP : 1),
        point.slack(),
        point.multipliers(),
        allowedR,
        new PredictorCorrector.Patience(
            sizeP > 0 && sizeP < PATIENT_PRIMAL * harmlessP, patientDual));
  }
}
