package org.somm.solver.admm;

import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Solution;
import org.somm.solver.Snapshot;
import org.somm.solver.newton.GramSystem;
import org.somm.solver.state.Context;
import org.somm.solver.state.Iterate;
import org.somm.solver.state.ResidentProgram;

/**
 * The alternating-direction opening for a convex problem. A step minimises L_c in x with the slack
 * held, which is a linear system with a constant matrix, and then projects once.
 */
public final class AdmmOpening {
  /** Over-relaxation. Any value below 2 converges. */
  private static final double RELAXATION = 1.6;

  /** Above this relative residual, a projection in single precision is as good as an exact one. */
  private static final double ROUGH_ABOVE = 1e-5;

  /**
   * The iterates that the acceleration remembers. Each takes two vectors of the constraints'
   * length.
   */
  private static final int MEMORY = 8;

  /** The cost and the offset are scaled to unit norm, and multipliers tend to exceed the cost. */
  private static final double FIRST_PENALTY = 3;

  /** The least number of steps between changes of the penalty. */
  private static final int BALANCE_PERIOD = 10;

  /** A change by less than this factor is not worth losing the acceleration's history. */
  private static final double SIGNIFICANT = 1.5;

  private final Context context;
  private final ResidentProgram program;
  private final GramSystem system;
  private Iterate point;

  /** The constraints at x, and two vectors for the work of a step. */
  private final Vector g;

  private final Vector residual;
  private final Vector z;
  private double penalty;
  private int steps;
  private int nextBalance = BALANCE_PERIOD;
  private Iterate anchor;
  private double lastNorm = Double.POSITIVE_INFINITY;
  private final Anderson acceleration;

  private double relativeResidual = 1;

  public AdmmOpening(Context context, Solution start) {
    this.context = context;
    program = context.resident();
    point = Iterate.of(context.backend, start);
    anchor = point;
    acceleration = new Anderson(MEMORY, context.backend);
    g = program.constraints(point.x(), point.slack().zeros());
    residual = g.zeros();
    z = g.zeros();
    penalty = context.options.penalty().orElse(FIRST_PENALTY);
    system = context.gramSystem(program.data().quadratic(), program.data().matrix());
  }

  /** Takes the penalty of an earlier run, whose point was the start. */
  public void resumeWith(double earlierPenalty) {
    penalty = earlierPenalty;
  }

  public double penalty() {
    return penalty;
  }

  public Iterate point() {
    return point;
  }

  /** Takes steps until the relative residual is at most {@code target}, and tells whether it is. */
  public boolean advance(double target, int maxSteps) {
    for (int k = 0; k < maxSteps && relativeResidual > target && !context.monitor.solved(); k++) {
      context.monitor.poll();
      double[] x = minimiseInX();
      double norm = penalty * residual.set(1, point.slack(), -1, program.constraints(x, g)).norm();
      z.set(1, point.multipliers(), -penalty, point.slack());
      relativeResidual = norm == 0 ? 0 : Math.min(1, norm / z.norm());
      if (norm > SIGNIFICANT * lastNorm) {
        acceleration.reset();
      }
      lastNorm = norm;
      acceleration.advance(z, residual.scale(RELAXATION * penalty));
      point = projected(x);
      context.monitor.tally.countOpening();
      context.record(Snapshot.Stage.ADMM, point, penalty);
      if (++steps >= nextBalance && context.options.penalty().isEmpty()) {
        balance();
      }
    }
    return relativeResidual <= target;
  }

  private Iterate projected(double[] x) {
    Vector y = z.zeros();
    if (relativeResidual > ROUGH_ABOVE) {
      context.projection().projectRoughly(z, y);
    } else {
      context.projection().projectOnly(z, y);
    }
    return new Iterate(x, y.plus(-1, z).scale(1 / penalty), y);
  }

  private double[] minimiseInX() {
    residual.set(penalty, point.slack(), -penalty, g, 1, point.multipliers());
    double[] gradient = residual.innerProducts(program.matrix());
    Vectors.combine(context.evaluate(point.x()).gradient(), -1, gradient, gradient);
    return Vectors.plus(point.x(), -1, system.solve(penalty, gradient));
  }

  /** Moves the penalty towards the ratio of the distances that y and s have travelled lately. */
  private void balance() {
    double ratio =
        point.multipliers().distance(anchor.multipliers()) / point.slack().distance(anchor.slack());
    anchor = point;
    nextBalance = steps + BALANCE_PERIOD + steps / 4;
    double factor = Math.max(0.1, Math.min(10, Math.sqrt(ratio / penalty)));
    if (factor > SIGNIFICANT || factor < 1 / SIGNIFICANT) {
      penalty = Math.max(1e-8, Math.min(1e8, penalty * factor));
      acceleration.reset();
    }
  }
}
