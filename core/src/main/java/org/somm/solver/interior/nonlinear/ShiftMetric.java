package org.somm.solver.interior.nonlinear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.SparseMatrix;
import org.somm.solver.newton.ShiftedFactor;

/**
 * The diagonal S by which a Hessian is shifted. It measures each variable against its own size.
 *
 * <p>A bilinear matrix inequality is convex in one set of variables while the other is fixed. A
 * shift on that set is needless, and it would keep those variables off their centre, whose pull is
 * only of the size of μ. So the shift can be confined to a set that covers the Hessian's entries.
 */
final class ShiftMetric {

  /** The share of the shift that the variables outside the cover keep. */
  private static final double UNCOVERED = 1e-3;

  /** That of a variable without any curvature, which is enough to mend a singular matrix. */
  private static final double ABSENT = 1e-14;

  private final boolean confined;
  private @Nullable SparseMatrix pattern;
  private BitSet cover = new BitSet();

  ShiftMetric(boolean confined) {
    this.confined = confined;
  }

  double[] at(double[] x, LinearOperator hessian) {
    double[] scales = ShiftedFactor.relativeTo(x);
    if (confined && hessian instanceof SparseMatrix entries) {
      if (pattern == null || !pattern.samePattern(entries)) {
        pattern = entries;
        cover = cover(entries);
      }
      for (int j = cover.nextClearBit(0); j < x.length; j = cover.nextClearBit(j + 1)) {
        scales[j] *= degree(entries, j) == 0 ? ABSENT : UNCOVERED;
      }
    }
    return scales;
  }

  /** Leaves out the variables with the fewest entries first, and takes in their neighbours. */
  private static BitSet cover(SparseMatrix hessian) {
    BitSet cover = new BitSet();
    IntStream.range(0, hessian.columns())
        .boxed()
        .sorted(Comparator.comparingInt(j -> degree(hessian, j)))
        .forEachOrdered(
            j -> {
              int from = hessian.starts()[j];
              int to = hessian.starts()[j + 1];
              if (Arrays.binarySearch(hessian.indices(), from, to, j) >= 0) {
                cover.set(j);
              } else if (!cover.get(j)) {
                Arrays.stream(hessian.indices(), from, to).forEach(cover::set);
              }
            });
    return cover;
  }

  private static int degree(SparseMatrix hessian, int j) {
    return hessian.starts()[j + 1] - hessian.starts()[j];
  }
}
