package org.somm.cuda;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;

/** Eigendecompositions of many small matrices of one order, which cross the bus together. */
final class BatchedEigensolver {
  /** Smaller matrices take the CPU less time than their entries take to cross. */
  private static final int MIN_ORDER = 4;

  /** cuSOLVER's batched method of Jacobi was made for orders up to this. */
  private static final int MAX_ORDER = 32;

  /** One call takes at most these entries, so that its workspace has a 32-bit length. */
  private static final int MAX_ENTRIES = 1 << 22;

  /** What a small decomposition costs the CPU, in the operations of a large product. */
  private static final double FLOPS_PER_ENTRY = 2_000;

  /** That is so much that a batch needs this many times fewer entries than a single matrix. */
  private static final int WEIGHT = 4;

  private final Dispatcher dispatcher;
  private final MirroredMatrix all;

  BatchedEigensolver(Backend cpu, Dispatcher dispatcher) {
    this.dispatcher = dispatcher;
    all = new MirroredMatrix(cpu, 0, 0, Precision.DOUBLE);
  }

  boolean pays(int order, int count) {
    return order >= MIN_ORDER
        && order <= MAX_ORDER
        && count > 1
        && dispatcher.isLarge((long) WEIGHT * count * order * order)
        && dispatcher.repays(FLOPS_PER_ENTRY * count * order * order);
  }

  /** Decomposes what it can, and returns the positions of the matrices that it has left alone. */
  BitSet decompose(List<Matrix> matrices, List<double[]> values) {
    BitSet left = new BitSet();
    left.set(0, matrices.size());
    int order = matrices.isEmpty() ? 0 : matrices.get(0).rows();
    if (pays(order, matrices.size())) {
      int[] fit = left.stream().filter(k -> fits(matrices.get(k), values.get(k), order)).toArray();
      int most = MAX_ENTRIES / (order * order);
      for (int from = 0; from < fit.length; from += most) {
        int[] batch = Arrays.copyOfRange(fit, from, Math.min(fit.length, from + most));
        decompose(batch, matrices, values, left);
      }
    }
    return left;
  }

  /** cuSOLVER promises neither to refuse a NaN nor to rescale extreme entries, as LAPACK does. */
  private static boolean fits(Matrix a, double[] values, int n) {
    if (a.rows() != n || a.columns() != n || values.length < n) {
      return false;
    }
    double[] entries = a.read();
    double sum = 0;
    for (int j = 0; j < n; j++) {
      for (int k = j * n + j; k < (j + 1) * n; k++) {
        sum += Math.abs(entries[k]);
      }
    }
    return Precision.DOUBLE.isSafe(sum);
  }

  private void decompose(int[] batch, List<Matrix> matrices, List<double[]> values, BitSet left) {
    int n = matrices.get(batch[0]).rows();
    double[] entries = all.reshape(n, n * batch.length).overwrite();
    for (int b = 0; b < batch.length; b++) {
      System.arraycopy(matrices.get(batch[b]).read(), 0, entries, b * n * n, n * n);
    }
    double[] spectra = new double[n * batch.length];
    int[][] outcomes = new int[1][];
    if (!dispatcher.attempt(
        Operation.updating(all, Operation.ALWAYS_PAYS),
        (device, matrix) -> {
          outcomes[0] = device.lapack().eigenEach(matrix, spectra);
          return outcomes[0] != null;
        })) {
      return;
    }
    double[] vectors = all.read();
    for (int b = 0; b < batch.length; b++) {
      if (outcomes[0][b] == 0
          && Double.isFinite(
              Vectors.norm(vectors, b * n * n, n * n) + Vectors.norm(spectra, b * n, n))) {
        System.arraycopy(vectors, b * n * n, matrices.get(batch[b]).overwrite(), 0, n * n);
        System.arraycopy(spectra, b * n, values.get(batch[b]), 0, n);
        left.clear(batch[b]);
      }
    }
  }
}
