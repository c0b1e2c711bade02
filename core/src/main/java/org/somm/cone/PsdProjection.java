package org.somm.cone;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.somm.linalg.Packed;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Entrywise.Part;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.Vector;

/**
 * The projection onto a PSD cone. All work after the decomposition uses the spectrum's smaller
 * side.
 */
final class PsdProjection implements Projection {
  /** Below this order a partial or single-precision decomposition saves nothing. */
  private static final int SHORTCUT_ORDER = 32;

  private final Place place;
  private final int order;
  private final Backend backend;
  private final double[] values;
  private final Matrix vectors;
  private final Matrix side;
  private final Matrix square;
  private final Matrix single;
  private final SpectralWeights weights;

  /** The number of negative eigenvalues at the last projection. */
  private int negative;

  PsdProjection(Place place, int order, Backend backend) {
    this.place = place;
    this.order = order;
    this.backend = backend;
    values = new double[order];
    vectors = backend.matrix(order, order);
    side = backend.matrix(0, 0);
    square = backend.matrix(order, order);
    single = backend.singleMatrix(0, 0);
    weights = new SpectralWeights(place, backend, vectors, side, square);
    negative = order / 2;
  }

  @Override
  public void project(Vector z, Vector out) {
    unpack(z, vectors);
    backend.eigen(vectors, values);
    finish(z, out);
  }

  /**
   * Decomposes blocks of one order together. Each projection then needs only its {@link #finish}.
   */
  static void decompose(List<PsdProjection> batch, Vector z, Backend backend) {
    batch.forEach(block -> block.unpack(z, block.vectors));
    backend.eigenEach(
        batch.stream().map(block -> block.vectors).toList(),
        batch.stream().map(block -> block.values).toList());
  }

  private void unpack(Vector z, Matrix into) {
    backend.entrywise().unpack(z.column(), place.offset(), Part.LOWER, into);
  }

  @Override
  public void projectRoughly(Vector z, Vector out) {
    if (order < SHORTCUT_ORDER) {
      project(z, out);
      return;
    }
    unpack(z, square);
    backend.copy(square, single);
    backend.eigen(single, values);
    backend.copy(single, vectors);
    finish(z, out);
  }

  @Override
  public void projectOnly(Vector z, Vector out) {
    if (order < SHORTCUT_ORDER) {
      project(z, out);
      return;
    }
    unpack(z, square);
    // The side that was smaller last time is the one to compute.
    boolean positive = positiveIsSmaller();
    if (!positive) {
      backend.entrywise().combine(new double[] {-1}, new Matrix[] {square}, square);
    }
    int count = backend.eigenAbove(square, 0, values, side);
    negative = positive ? order - count : count;
    compose(positive, 0, z, out);
  }

  /** Forms Π(z) from the whole decomposition of z. */
  void finish(Vector z, Vector out) {
    negative = 0;
    while (negative < order && values[negative] < 0) {
      negative++;
    }
    compose(positiveIsSmaller(), selectSide(), z, out);
  }

  private boolean positiveIsSmaller() {
    return 2 * negative >= order;
  }

  /**
   * Copies the eigenvectors of the smaller side into {@link #side}, and returns where they start.
   */
  private int selectSide() {
    int first = positiveIsSmaller() ? negative : 0;
    int count = positiveIsSmaller() ? order - negative : negative;
    backend.entrywise().copyColumns(vectors, first, count, side);
    return first;
  }

  /** Forms Π(z) as Q·|Λ|·Qᵀ over the positive side, or as z plus that over the negative side. */
  private void compose(boolean positive, int first, Vector z, Vector out) {
    double[] roots = new double[side.columns()];
    for (int a = 0; a < roots.length; a++) {
      roots[a] = Math.sqrt(Math.abs(values[first + a]));
    }
    backend.entrywise().scaleColumns(roots, side);
    backend.gram(1, side, Backend.Op.PLAIN, 0, square);
    backend
        .entrywise()
        .pack(square, Part.LOWER, positive ? null : z.column(), out.column(), place.offset());
  }

  @Override
  public FrameWeights weights(DoubleUnaryOperator phi) {
    weights.set(phi, values, selectSide(), positiveIsSmaller());
    return weights;
  }

  @Override
  public long activeCount() {
    return Packed.length(order - negative);
  }

  @Override
  public void activeDirection(int k, double[] out) {
    int column = Packed.column(order - negative, k);
    int row = Packed.row(order - negative, k, column);
    int a = (negative + row) * order;
    int b = (negative + column) * order;
    double[] q = vectors.read();
    double factor = Packed.weight(row, column) / 2;
    int at = place.offset();
    for (int j = 0; j < order; j++) {
      for (int i = j; i < order; i++) {
        out[at++] = factor * Packed.weight(i, j) * (q[a + i] * q[b + j] + q[b + i] * q[a + j]);
      }
    }
  }
}
