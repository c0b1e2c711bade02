package org.somm.solver.interior.nonlinear;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.somm.cone.PsdCone;
import org.somm.linalg.Packed;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;

/**
 * A PSD cone that holds, along which a violated one is relaxed.
 *
 * <p>Shifting a Lyapunov inequality by σ·I draws P to zero, where no feasible point is near. A
 * shift by σ·P moves the poles instead, and leaves P free. The partner may have a smaller order, as
 * in the bounded real lemma. It is found from the Jacobian's pattern alone: the variable in its
 * i-th diagonal entry should touch the violated cone in one row and column, and those should follow
 * one another.
 *
 * @param offset the row and column of the violated cone at which the partner's first one lies
 */
record Partner(Structure.Curved block, int order, int offset) {

  /** A smaller cone is a partner only if this share of its variables' entries lie as described. */
  private static final double FIT = 0.9;

  /** Returns the best of the candidates for a PSD cone, or null if none shares its variables. */
  static @Nullable Partner of(
      Structure.Curved violated,
      List<Structure.Curved> candidates,
      SparseMatrix jacobian,
      SparseMatrix byRow) {
    int order = ((PsdCone) violated.cone()).order();
    Partner best = null;
    double mostVotes = 0;
    for (Structure.Curved other : candidates) {
      if (!(other.cone() instanceof PsdCone cone) || cone.order() > order) {
        continue;
      }
      double[] votes = new double[order - cone.order() + 1];
      int voters = 0;
      for (int i = 0; i < cone.order(); i++) {
        int row = other.from() + Packed.index(cone.order(), i, i);
        double[] shares = touches(violated, order, jacobian, byRow, row);
        for (int offset = 0; shares != null && offset < votes.length; offset++) {
          votes[offset] += shares[offset + i];
        }
        voters += shares == null ? 0 : 1;
      }
      for (int offset = 0; offset < votes.length && 2 * voters >= cone.order(); offset++) {
        if (votes[offset] > mostVotes && (votes.length == 1 || votes[offset] > FIT * voters)) {
          mostVotes = votes[offset];
          best = new Partner(other, cone.order(), offset);
        }
      }
    }
    return best;
  }

  /**
   * Returns, for each row and column of a cone, the share that it holds of the entries that the
   * variables of another row of g have in the cone. Returns null if they have none.
   */
  private static double @Nullable [] touches(
      Structure.Curved block, int order, SparseMatrix jacobian, SparseMatrix byRow, int row) {
    double[] counts = new double[order];
    int total = 0;
    for (int v = byRow.starts()[row]; v < byRow.starts()[row + 1]; v++) {
      int j = byRow.indices()[v];
      for (int k = jacobian.starts()[j]; k < jacobian.starts()[j + 1]; k++) {
        int at = jacobian.indices()[k] - block.from();
        if (at >= 0 && at < block.to() - block.from()) {
          int c = Packed.column(order, at);
          int r = Packed.row(order, at, c);
          counts[c]++;
          counts[r] += r == c ? 0 : 1;
          total++;
        }
      }
    }
    return total == 0 ? null : Vectors.times(1.0 / total, counts);
  }

  /**
   * Returns the margin of the violated cone along this one.
   *
   * @param units what scaling has multiplied each row of g by, which the margin undoes
   */
  Margin marginOf(Structure.Curved violated, double[] units) {
    int whole = ((PsdCone) violated.cone()).order();
    Margin margin = Margin.along(violated, new double[violated.to()]);
    for (int c = 0; c < order; c++) {
      for (int r = c; r < order; r++) {
        int k = Packed.index(whole, r + offset, c + offset);
        margin.source()[k] = block.from() + Packed.index(order, r, c);
        margin.factor()[k] = units[violated.from() + k] / units[margin.source()[k]];
      }
    }
    return margin;
  }
}
