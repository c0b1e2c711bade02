package org.somm.solver.interior.nonlinear;

import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;
import org.somm.problem.EvaluationException;
import org.somm.solver.interior.InteriorSystem.Direction;
import org.somm.solver.state.Context;

/**
 * A backtracking search with second-order corrections at every length.
 *
 * <p>A straight step soon leaves a curved boundary. So a trial point that fails is corrected, with
 * the factor at hand, for the part of g's change that the linearisation missed. That is a
 * fixed-point iteration, which goes on while it converges.
 */
final class CorrectedSearch {

  /** The corrections of one trial point. Each costs an evaluation and a solve with the factor. */
  private static final int CORRECTIONS = 6;

  /** They end when one leaves more than this share of what the one before left. */
  private static final double CONTRACTION = 0.9;

  /** Judges a trial point at the given length. */
  interface Test {
    boolean accepts(Iterate trial, double length);
  }

  /**
   * An accepted point.
   *
   * @param correction the Δy that goes with its corrections
   */
  record Trial(Iterate point, double length, double[] correction, int corrections) {}

  private final Context context;
  private final Structure structure;
  private final Slacks slacks;

  CorrectedSearch(Context context, Structure structure, Slacks slacks) {
    this.context = context;
    this.structure = structure;
    this.slacks = slacks;
  }

  /** Halves the length until the test accepts a point, or returns null below {@code shortest}. */
  @Nullable Trial search(
      NewtonModel model, Direction step, double room, double longest, double shortest, Test test) {
    for (double length = longest; length >= shortest && length > 0; length /= 2) {
      context.monitor.poll();
      Trial trial;
      try {
        trial = corrected(model, step, room, length, test);
      } catch (EvaluationException outsideDomain) {
        trial = null;
      }
      if (trial != null) {
        return trial;
      }
    }
    return null;
  }

  private @Nullable Trial corrected(
      NewtonModel model, Direction step, double room, double length, Test test) {
    Iterate from = model.point();
    int rows = from.slack().length;
    Direction fix =
        new Direction(new double[from.x().length], new double[rows], new double[rows], 0);
    double[] absorbed = new double[rows];
    double before = Double.POSITIVE_INFINITY;
    for (int k = 0; ; k++) {
      double[] move = Vectors.plus(fix.x(), length, step.x());
      double[] x = Vectors.plus(from.x(), 1, move);
      double[] slack =
          Vectors.plus(from.slack(), 1, Vectors.plus(fix.slack(), length, step.slack()));
      Evaluation at = context.problem.evaluate(x);
      Iterate point = slacks.settle(x, at, slack, room);
      if (point != null && test.accepts(point, length)) {
        // Derivatives that are not finite rule the point out too.
        at.gradient();
        at.jacobian();
        return new Trial(point, length, fix.y(), k);
      }
      double[] remainder = remainder(from.at(), at, move);
      double missed = model.size(Vectors.plus(remainder, -1, absorbed));
      if (k == CORRECTIONS || !(missed > 0 && missed < CONTRACTION * before)) {
        return null;
      }
      before = missed;
      absorbed = remainder;
      fix = model.absorbing(remainder);
    }
  }

  /** Returns g(x + move) − g(x) − J·move, without the rounding of the linear rows. */
  private double[] remainder(Evaluation from, Evaluation to, double[] move) {
    double[] remainder = new double[structure.linear.length];
    from.jacobian().apply(move, remainder);
    for (int i = 0; i < remainder.length; i++) {
      remainder[i] =
          structure.linear[i] ? 0 : to.constraints()[i] - from.constraints()[i] - remainder[i];
    }
    return remainder;
  }
}
