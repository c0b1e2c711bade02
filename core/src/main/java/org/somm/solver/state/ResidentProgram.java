package org.somm.solver.state;

import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.MatrixFamily;
import org.somm.linalg.dense.Vector;
import org.somm.problem.ConicProgram;

/** A conic program whose matrix A and offset b are on a back end. */
public record ResidentProgram(ConicProgram data, MatrixFamily matrix, Vector offset) {
  static ResidentProgram of(ConicProgram data, Backend backend) {
    return new ResidentProgram(
        data, backend.family(data.matrix()), Vector.of(backend, data.offset()));
  }

  /** Overwrites {@code out} with A·x + b, in the place where it is, and returns it. */
  public Vector constraints(double[] x, Vector out) {
    return out.setProduct(matrix, x).add(1, offset);
  }
}
