package org.somm.solver.diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.somm.cone.BlockCone;
import org.somm.cone.Cost;
import org.somm.cone.Orthant;
import org.somm.cone.Place;
import org.somm.cone.ProductCone;
import org.somm.cone.Projection;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Evaluation;

/**
 * The rows of the Jacobian in the directions where g(x) vanishes: the equalities, the active scalar
 * rows, QᵀJQ over the null space Q of a PSD block, and the normal or the whole of any other cone.
 * The constraints are nondegenerate exactly if these rows are linearly independent.
 */
final class ActiveRows {
  private final ProductCone cone;
  private final Evaluation at;
  private final Scales scales;

  /** A point whose projection has w = 1 just in those directions. */
  private final double[] marker;

  private long count;

  /** Takes g(x) to vanish in the pairs that are {@code zero}. */
  ActiveRows(
      ProductCone cone, Evaluation at, Scales scales, List<Pair> pairs, Predicate<Pair> zero) {
    this.cone = cone;
    this.at = at;
    this.scales = scales;
    marker = new double[at.constraints().length];
    int first = 0;
    for (BlockCone factor : cone.blocks()) {
      Place place = factor.place();
      int end = first;
      while (end < pairs.size() && pairs.get(end).block() == place.block()) {
        end++;
      }
      List<Pair> own = pairs.subList(first, end);
      first = end;
      int nullity = (int) own.stream().filter(zero).count();
      count += factor.activeDirections(nullity);
      if (factor instanceof Orthant) {
        own.forEach(pair -> marker[place.offset() + pair.index()] = zero.test(pair) ? 1 : -1);
      } else if (nullity > 0 && nullity < own.size()) {
        factor.markActive(
            at.constraints(),
            (own.get(nullity - 1).value() + own.get(nullity).value()) / 2,
            marker);
      } else {
        factor.identity(marker);
        for (int i = place.offset(); nullity == 0 && i < place.end(); i++) {
          marker[i] = -marker[i];
        }
      }
    }
  }

  long count() {
    return count;
  }

  /** Returns the cost of {@link #singularValues}, in operations of a dense product. */
  double cost() {
    double rows = (double) count;
    double n = scales.columns.length;
    double product =
        at.jacobian() instanceof SparseMatrix known ? known.entries() : n * marker.length;
    return cone.projectionCost()
        + Cost.SCALAR * rows * (marker.length + product + n + cone.factors().size())
        + rows * rows * n
        + Cost.eigen((int) count);
  }

  /** Returns the memory that {@link #singularValues} needs for the rows and their Gram matrix. */
  double bytes() {
    return (double) Double.BYTES * (double) count * (double) (scales.columns.length + count);
  }

  /** Returns the singular values of the scaled rows, ascending, or null if it was cancelled. */
  double @Nullable [] singularValues(Backend backend, BooleanSupplier cancelled) {
    Projection frame = cone.projection(backend);
    double[] direction = new double[marker.length];
    frame.project(Vector.of(backend, marker), Vector.zeros(backend, marker.length));
    int rows = (int) frame.activeCount();
    int n = scales.columns.length;
    Matrix transposed = backend.matrix(n, rows);
    double[] entries = transposed.overwrite();
    double[] row = new double[n];
    for (int a = 0; a < rows; a++) {
      if (cancelled.getAsBoolean()) {
        return null;
      }
      Arrays.fill(direction, 0);
      frame.activeDirection(a, direction);
      for (int i = 0; i < direction.length; i++) {
        direction[i] /= scales.rows[i];
      }
      at.jacobian().applyTransposed(direction, row);
      for (int j = 0; j < n; j++) {
        entries[a * n + j] = row[j] / scales.columns[j];
      }
    }
    Matrix gram = backend.matrix(rows, rows);
    backend.gram(1, transposed, Backend.Op.TRANSPOSED, 0, gram);
    double[] values = new double[rows];
    backend.eigenvalues(gram, values);
    Arrays.setAll(values, a -> Math.sqrt(Math.max(values[a], 0)));
    return values;
  }
}
