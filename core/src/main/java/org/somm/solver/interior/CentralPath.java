package org.somm.solver.interior;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.somm.cone.Barrier;
import org.somm.linalg.Vectors;
import org.somm.solver.interior.InteriorSystem.Direction;

/** The centring and the step lengths of an interior step from the barrier's present point. */
public record CentralPath(Barrier barrier) {

  /** A step shorter than this is no step. */
  private static final double SHORTEST = 1e-8;

  /**
   * What a step that aims at μ = 0 shows.
   *
   * @param share σ, the share of the gap to aim at, which is small when that step gets far
   * @param reach how far it gets, at most 1
   */
  public record Probe(double share, double reach) {}

  /** A vector after a step, and the length of that step. */
  public record Moved(double[] point, double length) {}

  /** Returns Mehrotra's centring, with the exponent of Toh, Todd and Tütüncü. */
  public Probe probe(Direction predictor, double[] slack, double[] y) {
    double primal = barrier.slackStep(predictor.slack(), 1);
    double dual = barrier.multiplierStep(predictor.y(), 1);
    double gap = Vectors.dot(slack, y);
    double predicted =
        gap
            + primal * Vectors.dot(predictor.slack(), y)
            + dual * Vectors.dot(slack, predictor.y())
            + primal * dual * Vectors.dot(predictor.slack(), predictor.y());
    double reach = Math.min(primal, dual);
    double exponent = Math.max(2, 3 * reach * reach);
    return new Probe(
        gap > 0 ? Math.min(1, Math.pow(Math.max(0, predicted) / gap, exponent)) : 0, reach);
  }

  /** Returns the length, at most 1, that takes the slack a share of the way to the boundary. */
  public double primalLength(double[] ds, double boldness) {
    return boldness * barrier.slackStep(ds, 1 / boldness);
  }

  /** As {@link #primalLength}, for the multiplier. */
  public double dualLength(double[] dy, double boldness) {
    return boldness * barrier.multiplierStep(dy, 1 / boldness);
  }

  /** Moves the barrier's slack by at most the given length, or returns null if it cannot. */
  public @Nullable Moved moveSlack(double[] slack, double[] ds, double length) {
    return move(slack, ds, length, barrier::setSlack);
  }

  /** As {@link #moveSlack}, for the multiplier. */
  public @Nullable Moved moveMultiplier(double[] y, double[] dy, double length) {
    return move(y, dy, length, barrier::setMultiplier);
  }

  /** A length is only an estimate, which the factorisation at the new point confirms. */
  private static @Nullable Moved move(
      double[] from, double[] change, double longest, Predicate<double[]> set) {
    double[] next = new double[from.length];
    for (double length = longest; length > SHORTEST; length *= 0.8) {
      Vectors.combine(from, length, change, next);
      if (set.test(next)) {
        return new Moved(next, length);
      }
    }
    return null;
  }
}
