package org.somm.solver.multiplier;

import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Vector;
import org.somm.solver.state.Context;

/** Evaluates L_c for one run of the method, in single precision until that run first comes near. */
final class Evaluator {
  /** Above this relative residual, the error of single precision is lost in that of a step. */
  private static final double FAR = 3e-3;

  private final Context context;
  private boolean rough;

  /** Creates an evaluator, which is exact throughout unless the start is {@code cold}. */
  Evaluator(Context context, boolean cold) {
    this.context = context;
    rough = cold;
  }

  /** Evaluates L_c, and leaves the context's projection in the frame of the point. */
  Augmented at(double[] x, Vector y, double penalty) {
    Augmented point = Augmented.at(context, x, y, penalty, rough);
    rough &= point.relativeResidual() > FAR;
    return point;
  }

  /** Returns the point that a share of the step leads to. */
  Augmented along(Augmented point, Step step, double length) {
    return at(
        Vectors.plus(point.x(), length, step.x()),
        point.y().plus(length, step.y()),
        point.penalty());
  }

  /** Brings the projection back to the frame of a point, after trials elsewhere. */
  Augmented again(Augmented point) {
    return at(point.x(), point.y(), point.penalty());
  }
}
