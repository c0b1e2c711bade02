package org.somm.cuda;

import static jcuda.jcublas.cublasFillMode.CUBLAS_FILL_MODE_LOWER;
import static jcuda.jcusolver.cusolverEigMode.CUSOLVER_EIG_MODE_NOVECTOR;
import static jcuda.jcusolver.cusolverEigMode.CUSOLVER_EIG_MODE_VECTOR;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.jcusolver.JCusolverDn;
import jcuda.jcusolver.cusolverDnHandle;
import jcuda.jcusolver.cusolverStatus;
import jcuda.jcusolver.syevjInfo;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.NumericalException;

/** The calls to cuSOLVER, on the lower triangles of square matrices that are not empty. */
final class DeviceLapack implements AutoCloseable {
  /** How an eigendecomposition ended. */
  enum Outcome {
    DONE,
    /** cuSOLVER refuses the order, as its workspace would overflow a 32-bit length. */
    TOO_LARGE,
    NOT_CONVERGED
  }

  private static final int LOWER = CUBLAS_FILL_MODE_LOWER;

  private final DeviceContext context;
  private final DeviceMemory memory;
  private final DeviceBlas blas;
  private final cusolverDnHandle handle = new cusolverDnHandle();
  private final Buffer workspace = new Buffer();
  private final Buffer vector = new Buffer();
  private final Buffer info = new Buffer();
  private final Map<Query, Integer> workspaceLengths = new HashMap<>();

  private final Cleanup cleanup = new Cleanup();
  private @Nullable syevjInfo jacobi;

  /** All that the length of a workspace depends on. */
  private record Query(String routine, int order, boolean vectors, int matrices) {}

  /** A call that takes a workspace with its length in entries, and a place for devInfo. */
  private interface Routine {
    int call(Pointer work, int length, Pointer info);
  }

  DeviceLapack(DeviceContext context, DeviceMemory memory, DeviceBlas blas) {
    this.context = context;
    this.memory = memory;
    this.blas = blas;
    Status.solver(JCusolverDn.cusolverDnCreate(handle), "cusolverDnCreate");
    cleanup.add(() -> Status.solver(JCusolverDn.cusolverDnDestroy(handle), "cusolverDnDestroy"));
  }

  boolean cholesky(Operand a) {
    int n = a.rows();
    CUdeviceptr pivots = vector.reserve(memory, Precision.DOUBLE.bytes(n));
    Query query = new Query("cusolverDnDpotrf", n, false, 1);
    int needed =
        length(
            query,
            out -> JCusolverDn.cusolverDnDpotrf_bufferSize(handle, LOWER, n, a.address(), n, out));
    Routine potrf =
        (work, length, devInfo) ->
            JCusolverDn.cusolverDnDpotrf(handle, LOWER, n, a.address(), n, work, length, devInfo);
    if (run(query, Precision.DOUBLE, needed, potrf) > 0) {
      return false;
    }
    // Nothing says that potrf reports an entry that is not finite, but one reaches the diagonal.
    blas.copyDiagonal(a, pivots);
    double[] diagonal = new double[n];
    context.download(Precision.DOUBLE, pivots, n, diagonal);
    return Vectors.firstNotFinite(diagonal) < 0;
  }

  void invertCholesky(Operand a) {
    int n = a.rows();
    Query query = new Query("cusolverDnDpotri", n, false, 1);
    int needed =
        length(
            query,
            out -> JCusolverDn.cusolverDnDpotri_bufferSize(handle, LOWER, n, a.address(), n, out));
    Routine potri =
        (work, length, devInfo) ->
            JCusolverDn.cusolverDnDpotri(handle, LOWER, n, a.address(), n, work, length, devInfo);
    if (run(query, Precision.DOUBLE, needed, potri) > 0) {
      throw new NumericalException("a Cholesky factor of order " + n + " is singular");
    }
  }

  /** Overwrites a, with its eigenvectors if they are wanted, and the start of {@code values}. */
  Outcome eigen(Operand a, boolean vectors, double[] values) {
    int n = a.rows();
    int job = vectors ? CUSOLVER_EIG_MODE_VECTOR : CUSOLVER_EIG_MODE_NOVECTOR;
    Pointer entries = a.address();
    CUdeviceptr w = vector.reserve(memory, a.precision().bytes(n));
    Query query = new Query(a.isSingle() ? "cusolverDnSsyevd" : "cusolverDnDsyevd", n, vectors, 1);
    int needed =
        length(
            query,
            out ->
                a.isSingle()
                    ? JCusolverDn.cusolverDnSsyevd_bufferSize(
                        handle, job, LOWER, n, entries, n, w, out)
                    : JCusolverDn.cusolverDnDsyevd_bufferSize(
                        handle, job, LOWER, n, entries, n, w, out));
    if (needed < 0) {
      return Outcome.TOO_LARGE;
    }
    Routine syevd =
        (work, length, devInfo) ->
            a.isSingle()
                ? JCusolverDn.cusolverDnSsyevd(
                    handle, job, LOWER, n, entries, n, w, work, length, devInfo)
                : JCusolverDn.cusolverDnDsyevd(
                    handle, job, LOWER, n, entries, n, w, work, length, devInfo);
    if (run(query, a.precision(), needed, syevd) > 0) {
      return Outcome.NOT_CONVERGED;
    }
    context.download(a.precision(), w, n, values);
    return Arrays.stream(values, 0, n).allMatch(Double::isFinite)
            && (!vectors || Double.isFinite(blas.sumAbs(a)))
        ? Outcome.DONE
        : Outcome.NOT_CONVERGED;
  }

  /**
   * Overwrites square matrices that stand side by side with their eigenvectors, by Jacobi's method.
   * Returns a devInfo for each, which is 0 if it converged, or null if cuSOLVER refuses the batch.
   */
  int @Nullable [] eigenEach(Operand all, double[] values) {
    int n = all.rows();
    int count = all.columns() / n;
    int job = CUSOLVER_EIG_MODE_VECTOR;
    Pointer a = all.address();
    CUdeviceptr w = vector.reserve(memory, Precision.DOUBLE.bytes(all.columns()));
    CUdeviceptr devInfo = info.reserve(memory, (long) Integer.BYTES * count);
    syevjInfo settings = jacobi();
    Query query = new Query("cusolverDnDsyevjBatched", n, true, count);
    int length =
        length(
            query,
            out ->
                JCusolverDn.cusolverDnDsyevjBatched_bufferSize(
                    handle, job, LOWER, n, a, n, w, out, settings, count));
    if (length < 0) {
      return null;
    }
    CUdeviceptr work = workspace.reserve(memory, Precision.DOUBLE.bytes(length));
    Status.solver(
        JCusolverDn.cusolverDnDsyevjBatched(
            handle, job, LOWER, n, a, n, w, work, length, devInfo, settings, count),
        query.routine());
    int[] outcomes = new int[count];
    context.download(devInfo, (long) Integer.BYTES * count, Pointer.to(outcomes));
    context.download(Precision.DOUBLE, w, all.columns(), values);
    return outcomes;
  }

  private syevjInfo jacobi() {
    if (jacobi == null) {
      jacobi = JacobiSettings.create(cleanup);
    }
    return jacobi;
  }

  /** Asks for the length of a workspace once. It is negative if cuSOLVER refuses the order. */
  private int length(Query query, ToIntFunction<int[]> ask) {
    return workspaceLengths.computeIfAbsent(
        query,
        unknown -> {
          int[] length = new int[1];
          int status = ask.applyAsInt(length);
          if (status == cusolverStatus.CUSOLVER_STATUS_INVALID_VALUE) {
            return -1;
          }
          Status.solver(status, query.routine() + "_bufferSize");
          return length[0];
        });
  }

  /** Runs a routine and returns its devInfo, which is positive if the mathematics failed. */
  private int run(Query query, Precision precision, int length, Routine routine) {
    if (length < 0) {
      throw new DeviceFullException(
          query.routine() + " can address no workspace for order " + query.order(), false);
    }
    CUdeviceptr work = workspace.reserve(memory, precision.bytes(length));
    CUdeviceptr devInfo = info.reserve(memory, Integer.BYTES);
    Status.solver(routine.call(work, length, devInfo), query.routine());
    int[] result = new int[1];
    context.download(devInfo, Integer.BYTES, Pointer.to(result));
    if (result[0] < 0) {
      throw new IllegalStateException(query.routine() + " refused argument " + -result[0]);
    }
    return result[0];
  }

  @Override
  public void close() {
    cleanup.close();
  }
}
