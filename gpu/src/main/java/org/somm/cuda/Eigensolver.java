package org.somm.cuda;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Eigendecompositions on the device. They work on a copy, so each method can return false and leave
 * the matrix to the CPU.
 */
final class Eigensolver {
  /** Beyond about this order, the workspace of syevd overflows its 32-bit length. */
  private static final int MAX_ORDER = 23_000;

  /** The cost of a decomposition, in cubes of the order. */
  private static final int CUBES = 9;

  private final Dispatcher dispatcher;
  private final Buffer copy = new Buffer();
  private final Set<DeviceLapack.Outcome> reported = new HashSet<>();

  Eigensolver(Dispatcher dispatcher) {
    this.dispatcher = dispatcher;
  }

  boolean decompose(MirroredMatrix a, boolean vectors, double[] values) {
    return run(a, vectors, values, (device, basis) -> {});
  }

  /** Finds all pairs, and keeps those above the threshold without leaving the device. */
  boolean above(MirroredMatrix a, double threshold, double[] values, MirroredMatrix vectors) {
    int n = a.rows();
    return a.precision == Precision.DOUBLE
        && vectors.precision == Precision.DOUBLE
        && run(
            a,
            true,
            values,
            (device, basis) -> {
              int first = (int) Arrays.stream(values, 0, n).filter(v -> v <= threshold).count();
              System.arraycopy(values, first, values, 0, n - first);
              vectors.reshape(n, n - first);
              if (first < n) {
                Operand kept = vectors.storageOn(device);
                long skipped = basis.bytes() - kept.bytes();
                device
                    .context()
                    .copy(basis.address().withByteOffset(skipped), kept.bytes(), kept.address());
                vectors.changedOnDevice();
              }
            });
  }

  private boolean run(
      MirroredMatrix a, boolean vectors, double[] values, BiConsumer<Device, Operand> finish) {
    int n = a.rows();
    Operation operation = Operation.overwriting(a, CUBES * Math.pow(n, 3), a);
    if (a.columns() != n || values.length < n || !dispatcher.pays(operation)) {
      return false;
    }
    if (n > MAX_ORDER) {
      return accept(DeviceLapack.Outcome.TOO_LARGE, n);
    }
    return dispatcher.attempt(
        operation,
        (device, matrix) -> {
          Operand basis =
              new Operand(copy.reserve(device.memory(), matrix.bytes()), n, n, a.precision);
          int words = a.precision.words();
          device.kernels().launch("keepLower", (long) words * a.size(), words, n, matrix, basis);
          // cuSOLVER promises neither to refuse a NaN nor to rescale extreme entries, as LAPACK
          // does.
          if (!a.precision.isSafe(device.blas().sumAbs(basis))
              || !accept(device.lapack().eigen(basis, vectors, values), n)) {
            return false;
          }
          finish.accept(device, basis);
          device.context().copy(basis.address(), basis.bytes(), matrix.address());
          return true;
        });
  }

  /** Tells whether the outcome is a result, and logs the first failure of each kind. */
  private boolean accept(DeviceLapack.Outcome outcome, int order) {
    if (outcome != DeviceLapack.Outcome.DONE && reported.add(outcome)) {
      dispatcher.log(
          "an eigendecomposition of order "
              + order
              + (outcome == DeviceLapack.Outcome.TOO_LARGE
                  ? " is too large for cuSOLVER"
                  : " did not converge on the GPU")
              + "; the CPU takes over all such");
    }
    return outcome == DeviceLapack.Outcome.DONE;
  }
}
