package org.somm.solver.interior.nonlinear;

import java.util.BitSet;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;

/** The inequalities that bound single variables. The start is moved inside them. */
final class Bounds {

  /** How far inside its bounds a variable starts, as a share of the bound and of the range. */
  private static final double PUSH = 0.01;

  private final BitSet rows = new BitSet();
  private final double[] lower;
  private final double[] upper;

  Bounds(Structure structure, Evaluation at, double[] x) {
    lower = Vectors.filled(x.length, Double.NEGATIVE_INFINITY);
    upper = Vectors.filled(x.length, Double.POSITIVE_INFINITY);
    SparseMatrix byRow = SparseMatrix.of(at.jacobian()).transposed();
    for (int i : structure.inequalities) {
      int entry = structure.linear[i] ? soleEntry(byRow, i) : -1;
      if (entry >= 0) {
        rows.set(i);
        int j = byRow.indices()[entry];
        double slope = byRow.values()[entry];
        double bound = x[j] - at.constraints()[i] / slope;
        if (slope > 0) {
          lower[j] = Math.max(lower[j], bound);
        } else {
          upper[j] = Math.min(upper[j], bound);
        }
      }
    }
  }

  /** Returns the position of the row's only nonzero entry, or −1 if it has none or several. */
  private static int soleEntry(SparseMatrix byRow, int row) {
    int found = -1;
    for (int k = byRow.starts()[row]; k < byRow.starts()[row + 1]; k++) {
      if (byRow.values()[k] != 0) {
        if (found >= 0) {
          return -1;
        }
        found = k;
      }
    }
    return found;
  }

  boolean includes(int row) {
    return rows.get(row);
  }

  /** Returns x, moved strictly inside those bounds that leave room. */
  double[] inside(double[] x) {
    double[] moved = x.clone();
    for (int j = 0; j < x.length; j++) {
      double range = upper[j] - lower[j];
      if (range > 0 && Double.isFinite(lower[j])) {
        moved[j] = Math.max(moved[j], lower[j] + margin(lower[j], range));
      }
      if (range > 0 && Double.isFinite(upper[j])) {
        moved[j] = Math.min(moved[j], upper[j] - margin(upper[j], range));
      }
    }
    return moved;
  }

  private static double margin(double bound, double range) {
    return PUSH * Math.min(range, Math.max(1, Math.abs(bound)));
  }
}
