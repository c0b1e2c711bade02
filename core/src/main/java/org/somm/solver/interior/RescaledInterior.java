package org.somm.solver.interior;

import java.util.ArrayList;
import java.util.List;
import org.somm.cone.Barrier;
import org.somm.cone.Rescaling;
import org.somm.linalg.Vectors;
import org.somm.problem.Cones;
import org.somm.problem.ConicProgram;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Solution;
import org.somm.solver.Residuals;
import org.somm.solver.Snapshot;
import org.somm.solver.newton.OrthonormalColumns;
import org.somm.solver.state.Context;

/**
 * The interior method for a linear problem in square-root form, for when rounding stops the usual
 * one.
 *
 * <p>The Schur matrix squares the condition of the problem, and a slack and a multiplier stored as
 * matrices cannot hold eigenvalues below their rounding error. So each iteration here first moves
 * the whole problem into the frame where slack and multiplier are equal and near a multiple of the
 * cone's centre, and the columns of the constraint matrix are orthonormal. The step is then
 * perfectly conditioned. The price is a dense constraint matrix.
 */
public final class RescaledInterior {
  /** How far the weight on equalities exceeds those of the cones. */
  private static final double STIFFNESS = 1e6;

  private static final int REFINEMENTS = 3;

  private final Context context;
  private final ConicProgram program;
  private final Barrier barrier;
  private final PredictorCorrector method;
  private final InteriorProgress progress;
  private final OrthonormalColumns columns;
  private final List<Rescaling> rescalings = new ArrayList<>();
  private final Crossing crossing = new Crossing();
  private double equalityWeight;

  /** The variables, and g − s, in the problem's own frame. */
  private double[] x;

  private final double[] plainViolation;

  /** The cost, g − s, the slack and the multiplier in the moving frame. */
  private double[] cost;

  private double[] violation;
  private double[] slack;
  private double[] y;

  public RescaledInterior(Context context, ConicProgram program, Solution start) {
    this.context = context;
    this.program = program;
    barrier = context.cone.barrier(context.backend, () -> equalityWeight);
    method = new PredictorCorrector(context, program, barrier);
    progress = new InteriorProgress(start);
    columns = new OrthonormalColumns(context.backend, program.matrix());
    x = start.x();
    slack = start.slack();
    y = start.multipliers();
    // The largest weight of a cone is about y²/μ, and here a stiffer one costs no accuracy.
    double mu = method.barrierParameter(slack, y);
    equalityWeight = STIFFNESS * (1 + (mu > 0 ? Math.pow(Vectors.maxAbs(y), 2) / mu : 0));
    cost = program.cost();
    plainViolation = Vectors.plus(program.evaluate(x).constraints(), -1, slack);
    violation = plainViolation;
  }

  /**
   * Returns the cost of an iteration, or infinity if the method does not apply or would not fit in
   * memory.
   */
  public static double iterationCost(Context context, ConicProgram program) {
    double n = program.variables();
    double entries = n * program.offset().length;
    boolean fits =
        entries + 2 * n * n
            < Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 4.0 / Double.BYTES);
    return fits && program.isLinear() && context.cone.isSymmetric()
        ? n * context.cone.projectionCost() / 2 + 2 * n * entries + 2 * n * n * n
        : Double.POSITIVE_INFINITY;
  }

  /** Steps until the problem is solved or progress stalls. */
  public InteriorProgress run() {
    while (!progress.stalled() && !context.monitor.solved() && rescale()) {
      double before = method.barrierParameter(slack, y);
      // In the moving frame both D and the Schur matrix are the identity.
      InteriorSystem system =
          new InteriorSystem(
              program.quadratic(),
              columns,
              new Centring.Rescaled(barrier),
              InteriorSystem.Factor.penalised(unchanged -> {}),
              Cones.equalities(program.constraints()),
              residual(),
              violation);
      PredictorCorrector.Move move =
          method.step(
              system,
              slack,
              y,
              1e-14 * Vectors.norm(y),
              new PredictorCorrector.Patience(false, false));
      if (move == null) {
        break;
      }
      x = Vectors.plus(x, 1, columns.toOriginal(move.x()));
      slack = move.slack();
      y = move.y();
      Vectors.scale(1 - move.primal(), violation);
      Vectors.scale(1 - move.primal(), plainViolation);
      refineVariables();
      double mu = method.barrierParameter(slack, y);
      // The equalities keep pace with the active rows, whose weights grow like 1/μ.
      equalityWeight = mu > 0 ? 4 * Math.max(1, before / mu) : 1;
      context.monitor.tally.countOpening();
      Solution point = withSlack(x, plainMultipliers());
      Residuals residuals = context.record(Snapshot.Stage.RESCALED_INTERIOR, point, mu);
      progress.note(point, residuals.worst(), mu, move);
      Solution between = crossing.before(point, residuals);
      if (between != null && !context.monitor.solved()) {
        context.consider(withSlack(between.x(), between.multipliers()));
      }
    }
    return progress;
  }

  private boolean rescale() {
    if (!barrier.setSlack(slack) || !barrier.setMultiplier(y)) {
      return false;
    }
    double[] nextSlack = new double[y.length];
    double[] nextY = new double[y.length];
    Rescaling rescaling = barrier.rescale(nextSlack, nextY);
    double[] moved = new double[y.length];
    rescaling.forward(violation, moved);
    columns.transformRows(
        (v, out) -> {
          context.monitor.poll();
          rescaling.forward(v, out);
        });
    // The first frame is far from the problem's own, and one pass mends only half of the digits.
    for (int pass = rescalings.isEmpty() ? 4 : 1; pass > 0; pass--) {
      double[] nextCost = columns.orthonormalise(cost);
      if (nextCost == null) {
        return false;
      }
      cost = nextCost;
    }
    rescalings.add(rescaling);
    violation = moved;
    slack = nextSlack;
    y = nextY;
    return barrier.setSlack(slack) && barrier.setMultiplier(y);
  }

  /**
   * Moves x so that g(x) agrees with the slack of the moving frame, as far as a change of x can. T
   * is ill-conditioned, so each step leaves an error in x that would soon take g(x) out of the
   * cone.
   */
  private void refineVariables() {
    double[] drift = drift(x);
    double[] part = new double[x.length];
    columns.applyTransposed(drift, part);
    double[] refined = Vectors.plus(x, -1, columns.toOriginal(part));
    x = Vectors.norm(drift(refined)) < Vectors.norm(drift) ? refined : x;
  }

  private double[] drift(double[] variables) {
    double[] moved = plainSlack(variables);
    for (Rescaling rescaling : rescalings) {
      double[] later = new double[y.length];
      rescaling.forward(moved, later);
      moved = later;
    }
    return Vectors.plus(moved, -1, slack);
  }

  private double[] plainSlack(double[] variables) {
    return Vectors.plus(program.evaluate(variables).constraints(), -1, plainViolation);
  }

  /** Returns y in the problem's own frame, less the residual that the way back has added. */
  private double[] plainMultipliers() {
    Evaluation at = program.evaluate(x);
    double[] plain = backward(y);
    double[] residual = residual();
    double[] change = new double[y.length];
    for (int pass = 0; pass < REFINEMENTS; pass++) {
      double[] lost = Lagrangian.gradient(at, plain);
      columns.apply(Vectors.plus(columns.gradient(lost), -1, residual), change);
      double[] refined = Vectors.plus(plain, 1, backward(change));
      if (!(Vectors.norm(Lagrangian.gradient(at, refined)) < Vectors.norm(lost))) {
        break;
      }
      plain = refined;
    }
    return plain;
  }

  private double[] backward(double[] multipliers) {
    double[] moved = multipliers;
    for (int k = rescalings.size() - 1; k >= 0; k--) {
      double[] earlier = new double[y.length];
      rescalings.get(k).backward(moved, earlier);
      moved = earlier;
    }
    return moved;
  }

  /** Returns ∇L in the moving frame. */
  private double[] residual() {
    double[] pulled = new double[x.length];
    columns.applyTransposed(y, pulled);
    return Vectors.plus(cost, -1, pulled);
  }

  private Solution withSlack(double[] variables, double[] multipliers) {
    double[] plainSlack = plainSlack(variables);
    for (int row : Cones.equalities(program.constraints())) {
      plainSlack[row] = 0;
    }
    return new Solution(variables, plainSlack, multipliers);
  }
}
