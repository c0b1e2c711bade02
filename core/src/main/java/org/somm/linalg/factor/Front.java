package org.somm.linalg.factor;

import java.util.Arrays;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;

/**
 * A dense symmetric matrix, some of whose unknowns are eliminated by pivots of order one and two.
 *
 * <p>A pivot is taken only if it keeps the entries of L below 1/{@link #THRESHOLD}, after Duff and
 * Reid (1983). Candidates without such a pivot stay in the matrix that is left. Columns are brought
 * up to date one by one within a panel, and the rest of the matrix by one product after it.
 */
final class Front {

  /** A small threshold delays few pivots, and refinement makes up for the digits that it costs. */
  private static final double THRESHOLD = 1e-4;

  /**
   * Unknowns of very little curvature can be delayed from front to front, until the matrix is
   * dense. So where more wait than this, beyond the number of the other rows, the threshold falls.
   */
  private static final int FEW_DELAYS = 16;

  private static final double LOWEST_THRESHOLD = 1e-14;

  private static final int PANEL = 64;

  /**
   * The columns that one product updates. Wider strips would compute more of the upper triangle.
   */
  private static final int STRIP = 256;

  /** Below this many rows, copying a panel to the back end costs more than its product. */
  private static final int BACKEND_ROWS = 40;

  private final Backend backend;
  private final Matrix left;
  private final Matrix right;
  private final Matrix product;

  /** The lower triangle by columns. Eliminated columns hold L. */
  private double[][] columns = {};

  /** The panel's columns of L·D. */
  private double[][] scaled = {};

  private int[] unknowns = {};
  private double[] diagonal = {};
  private double[] coupling = {};
  private double threshold;
  private int order;
  private int done;
  private int panelStart;

  Front(Backend backend) {
    this.backend = backend;
    left = backend.matrix(0, 0);
    right = backend.matrix(0, 0);
    product = backend.matrix(0, 0);
  }

  /** Starts a matrix of zeros for the first {@code count} of the given unknowns. */
  void reset(int[] members, int count) {
    if (count > columns.length) {
      int capacity = Math.max(count, Math.min(members.length, count + count / 4));
      columns = new double[capacity][capacity];
      scaled = new double[PANEL + 2][capacity];
      diagonal = new double[capacity];
      coupling = new double[capacity];
    }
    unknowns = Arrays.copyOf(members, count);
    order = count;
    done = 0;
    for (int j = 0; j < count; j++) {
      Arrays.fill(columns[j], j, count, 0);
    }
  }

  /** Returns a column, of which the part from the diagonal down counts. */
  double[] column(int j) {
    return columns[j];
  }

  void add(int row, int column, double value) {
    columns[Math.min(row, column)][Math.max(row, column)] += value;
  }

  /** Eliminates as many of the first {@code candidates} unknowns as it can. */
  Eliminated eliminate(int candidates) {
    panelStart = 0;
    threshold = THRESHOLD;
    do {
      takePivots(candidates);
      threshold /= 100;
    } while (candidates - done > FEW_DELAYS + order - candidates && threshold >= LOWEST_THRESHOLD);
    updateRest();
    return new Eliminated(
        unknowns,
        triangle(0, done, 1),
        Arrays.copyOf(diagonal, done),
        Arrays.copyOf(coupling, done));
  }

  private void takePivots(int candidates) {
    // A candidate that fails waits until all the others have had their turn.
    for (int failures = 0, k = done; done + failures < candidates; ) {
      failures = pivot(k, candidates) ? 0 : failures + 1;
      k = k + 1 < candidates ? Math.max(k + 1, done) : done;
      if (done - panelStart >= PANEL) {
        updateRest();
      }
    }
  }

  /** Returns the lower triangle of what is left, column after column. */
  double[] remainder() {
    return triangle(done, order, 0);
  }

  private double[] triangle(int from, int to, int skip) {
    long size = (long) (to - from) * (2L * (order - skip) - from - to + 1) / 2;
    double[] entries = new double[Math.toIntExact(size)];
    for (int j = from, at = 0; j < to; at += order - j - skip, j++) {
      System.arraycopy(columns[j], j + skip, entries, at, order - j - skip);
    }
    return entries;
  }

  /** Tries column k alone, then its largest neighbour among the candidates, then both. */
  private boolean pivot(int k, int candidates) {
    double[] first = current(k, scaled[done - panelStart]);
    if (suffices(first, k)) {
      swap(k, done);
      takeSingle();
      return true;
    }
    int r = k;
    for (int i = done; i < candidates; i++) {
      r = i != k && (r == k || Math.abs(first[i]) > Math.abs(first[r])) ? i : r;
    }
    if (r == k) {
      return false;
    }
    double[] second = current(r, scaled[done - panelStart + 1]);
    double determinant = Math.abs(first[k] * second[r] - first[r] * first[r]);
    double one = largest(first, k, r);
    double other = largest(second, k, r);
    double growth =
        Math.max(
            Math.abs(second[r]) * one + Math.abs(first[r]) * other,
            Math.abs(first[r]) * one + Math.abs(first[k]) * other);
    // A determinant that is mostly cancellation would hide a singular pivot.
    if (determinant > threshold * growth && determinant > first[r] * first[r] / 2) {
      swap(k, done);
      swap(r == done ? k : r, done + 1);
      takePair();
      return true;
    }
    if (suffices(second, r)) {
      System.arraycopy(second, done, first, done, order - done);
      swap(r, done);
      takeSingle();
      return true;
    }
    return false;
  }

  private boolean suffices(double[] column, int k) {
    return Math.abs(column[k]) > threshold * largest(column, k, k);
  }

  private double largest(double[] column, int without, int andWithout) {
    double largest = 0;
    for (int i = done; i < order; i++) {
      double size = Math.abs(column[i]);
      if (size > largest && i != without && i != andWithout) {
        largest = size;
      }
    }
    return largest;
  }

  /** Writes column k of the matrix that is left, with the updates of the open panel. */
  private double[] current(int k, double[] out) {
    for (int i = done; i < k; i++) {
      out[i] = columns[i][k];
    }
    System.arraycopy(columns[k], k, out, k, order - k);
    subtractPanel(k, done, out);
    return out;
  }

  private void subtractPanel(int k, int from, double[] out) {
    for (int c = panelStart; c < done; c++) {
      double factor = scaled[c - panelStart][k];
      double[] source = columns[c];
      for (int i = from; factor != 0 && i < order; i++) {
        out[i] -= factor * source[i];
      }
    }
  }

  /** Exchanges two unknowns, of which {@code low} is not the later one. */
  private void swap(int high, int low) {
    if (high == low) {
      return;
    }
    int unknown = unknowns[high];
    unknowns[high] = unknowns[low];
    unknowns[low] = unknown;
    for (int j = 0; j < low; j++) {
      exchange(columns[j], low, columns[j], high);
    }
    for (int c = 0; c < done - panelStart + 2; c++) {
      exchange(scaled[c], low, scaled[c], high);
    }
    exchange(columns[low], low, columns[high], high);
    for (int i = low + 1; i < high; i++) {
      exchange(columns[low], i, columns[i], high);
    }
    for (int i = high + 1; i < order; i++) {
      exchange(columns[low], i, columns[high], i);
    }
  }

  private static void exchange(double[] a, int i, double[] b, int j) {
    double kept = a[i];
    a[i] = b[j];
    b[j] = kept;
  }

  private void takeSingle() {
    double[] source = scaled[done - panelStart];
    double[] target = columns[done];
    double reciprocal = 1 / source[done];
    for (int i = done + 1; i < order; i++) {
      target[i] = source[i] * reciprocal;
    }
    diagonal[done] = source[done];
    coupling[done++] = 0;
  }

  private void takePair() {
    double[] first = scaled[done - panelStart];
    double[] second = scaled[done - panelStart + 1];
    double a = first[done];
    double b = first[done + 1];
    double c = second[done + 1];
    double reciprocal = 1 / (a * c - b * b);
    columns[done][done + 1] = 0;
    for (int i = done + 2; i < order; i++) {
      columns[done][i] = (c * first[i] - b * second[i]) * reciprocal;
      columns[done + 1][i] = (a * second[i] - b * first[i]) * reciprocal;
    }
    diagonal[done] = a;
    coupling[done++] = b;
    diagonal[done] = c;
    coupling[done++] = 0;
  }

  private void updateRest() {
    int width = done - panelStart;
    for (int from = done; from < order && width > 0; from += STRIP) {
      int to = Math.min(order, from + STRIP);
      if (order - from >= BACKEND_ROWS && PanelKernels.suitsBackend(width, Double.MAX_VALUE)) {
        updateStrip(from, to, width);
      } else {
        for (int j = from; j < to; j++) {
          subtractPanel(j, j, columns[j]);
        }
      }
    }
    panelStart = done;
  }

  private void updateStrip(int from, int to, int width) {
    int height = order - from;
    double[] tall = left.reshape(height, width).overwrite();
    double[] top = right.reshape(to - from, width).overwrite();
    for (int c = 0; c < width; c++) {
      System.arraycopy(columns[panelStart + c], from, tall, c * height, height);
      System.arraycopy(scaled[c], from, top, c * (to - from), to - from);
    }
    backend.multiply(
        1,
        left,
        Backend.Op.PLAIN,
        right,
        Backend.Op.TRANSPOSED,
        0,
        product.reshape(height, to - from));
    double[] update = product.read();
    for (int j = from; j < to; j++) {
      double[] target = columns[j];
      int base = (j - from) * height - from;
      for (int i = j; i < order; i++) {
        target[i] -= update[base + i];
      }
    }
  }
}
