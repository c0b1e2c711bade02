package org.somm.cone;

import java.util.function.DoubleUnaryOperator;
import org.somm.linalg.dense.Vector;

/**
 * The projection Π onto the dual cone, and an element W of its B-subdifferential. W is diagonal in
 * a frame that depends on the projected point, with weights w between 0 and 1.
 */
public interface Projection {
  /** Overwrites {@code out} with Π(z), and remembers the frame of z. */
  void project(Vector z, Vector out);

  /** As {@link #project}, in single precision where that is faster. */
  default void projectRoughly(Vector z, Vector out) {
    project(z, out);
  }

  /** Overwrites {@code out} with Π(z) by the cheapest exact means, and may forget the frame. */
  default void projectOnly(Vector z, Vector out) {
    project(z, out);
  }

  /**
   * Returns φ(W) in the remembered frame. It is valid until the next call on this projection. Only
   * a nondecreasing φ can be assembled.
   */
  FrameWeights weights(DoubleUnaryOperator phi);

  /** Returns the number of directions of the frame with w = 1. */
  long activeCount();

  /** Writes the k-th of those orthonormal directions into {@code out}, which must be zero. */
  void activeDirection(int k, double[] out);
}
