package org.somm.solver.interior;

import org.somm.cone.Barrier;
import org.somm.cone.Jacobian;
import org.somm.linalg.Vectors;

/**
 * The operator D of the centring condition, and its second-order term. A result that is only
 * sampled is right after multiplication by J*, and costs far less on a large sparse PSD block.
 */
public interface Centring {
  void apply(double[] v, double[] out);

  void sample(double[] v, double[] out);

  void sampleCurvature(double[] ds, double[] dy, double[] out);

  /** Overwrites {@code out} with D·v plus all of the term that was last sampled. */
  void applyCurved(double[] v, double[] term, double[] out);

  /** The barrier's own operator. */
  record Plain(Barrier barrier, Jacobian jacobian) implements Centring {
    @Override
    public void apply(double[] v, double[] out) {
      barrier.apply(v, out);
    }

    @Override
    public void sample(double[] v, double[] out) {
      barrier.sample(jacobian, v, out);
    }

    @Override
    public void sampleCurvature(double[] ds, double[] dy, double[] out) {
      barrier.sampleCurvature(jacobian, ds, dy, out);
    }

    @Override
    public void applyCurved(double[] v, double[] term, double[] out) {
      barrier.applyCurved(v, term, out);
    }
  }

  /** The operator in the frame where slack and multiplier are equal, which is the identity. */
  record Rescaled(Barrier barrier) implements Centring {
    @Override
    public void apply(double[] v, double[] out) {
      Vectors.copy(v, out);
    }

    @Override
    public void sample(double[] v, double[] out) {
      Vectors.copy(v, out);
    }

    @Override
    public void sampleCurvature(double[] ds, double[] dy, double[] out) {
      barrier.curvature(ds, dy, out);
    }

    @Override
    public void applyCurved(double[] v, double[] term, double[] out) {
      Vectors.combine(v, 1, term, out);
    }
  }
}
