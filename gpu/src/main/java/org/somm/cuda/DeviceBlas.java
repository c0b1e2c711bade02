package org.somm.cuda;

import static jcuda.jcublas.cublasDiagType.CUBLAS_DIAG_NON_UNIT;
import static jcuda.jcublas.cublasFillMode.CUBLAS_FILL_MODE_LOWER;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_N;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_T;
import static jcuda.jcublas.cublasSideMode.CUBLAS_SIDE_LEFT;
import static jcuda.jcublas.cublasSideMode.CUBLAS_SIDE_RIGHT;

import jcuda.Pointer;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import org.somm.linalg.dense.Backend.Op;
import org.somm.linalg.dense.Backend.Side;

/** The calls to cuBLAS. No matrix is empty, and the shapes fit. */
final class DeviceBlas implements AutoCloseable {
  private final DeviceContext context;
  private final cublasHandle handle = new cublasHandle();

  private final DeviceMemory memory;
  private final Buffer zeros = new Buffer();

  DeviceBlas(DeviceContext context, DeviceMemory memory) {
    this.context = context;
    this.memory = memory;
    Status.blas(JCublas2.cublasCreate(handle), "cublasCreate");
  }

  void multiply(double alpha, Operand a, Op opA, Operand b, Op opB, double beta, Operand c) {
    Gemm gemm = c.isSingle() ? JCublas2::cublasSgemm : JCublas2::cublasDgemm;
    Status.blas(
        gemm.call(
            handle,
            flag(opA),
            flag(opB),
            c.rows(),
            c.columns(),
            inner(a, opA),
            DeviceContext.scalar(c.precision(), alpha),
            a.address(),
            a.rows(),
            b.address(),
            b.rows(),
            DeviceContext.scalar(c.precision(), beta),
            c.address(),
            c.rows()),
        "cublas<t>gemm");
  }

  /** Sets c ← factor·c. Zero clears even a NaN, which scal does not promise. */
  void scale(double factor, Operand c) {
    if (factor == 0) {
      context.zero(c.address(), c.bytes());
      return;
    }
    Pointer scalar = DeviceContext.scalar(c.precision(), factor);
    Status.blas(
        c.isSingle()
            ? JCublas2.cublasSscal(handle, c.size(), scalar, c.address(), 1)
            : JCublas2.cublasDscal(handle, c.size(), scalar, c.address(), 1),
        "cublas<t>scal");
  }

  void gram(double alpha, Operand a, Op op, double beta, Operand c) {
    Status.blas(
        JCublas2.cublasDsyrk(
            handle,
            CUBLAS_FILL_MODE_LOWER,
            flag(op),
            c.rows(),
            inner(a, op),
            DeviceContext.scalar(Precision.DOUBLE, alpha),
            a.address(),
            a.rows(),
            DeviceContext.scalar(Precision.DOUBLE, beta),
            c.address(),
            c.rows()),
        "cublasDsyrk");
  }

  /** Scales the lower triangle, as the Gram matrix of a column of zeros. */
  void scaleLower(double factor, Operand c) {
    long bytes = Precision.DOUBLE.bytes(c.rows());
    Operand column = new Operand(zeros.reserve(memory, bytes), c.rows(), 1, Precision.DOUBLE);
    context.zero(column.address(), bytes);
    gram(1, column, Op.PLAIN, factor, c);
  }

  /** Adds factor·x to y, in double precision. */
  void add(double factor, Operand x, Operand y) {
    Pointer scalar = DeviceContext.scalar(Precision.DOUBLE, factor);
    Status.blas(
        JCublas2.cublasDaxpy(handle, y.size(), scalar, x.address(), 1, y.address(), 1),
        "cublasDaxpy");
  }

  /** Forms a·diag(factors) in place, in double precision. */
  void scaleColumns(Pointer factors, Operand a) {
    int m = a.rows();
    Status.blas(
        JCublas2.cublasDdgmm(
            handle, CUBLAS_SIDE_RIGHT, m, a.columns(), a.address(), m, factors, 1, a.address(), m),
        "cublas<t>dgmm");
  }

  /** Forms diag(weights)·a with a as one long column. dgmm works in place when lda = ldc. */
  void multiplyEntries(Operand weights, Operand a) {
    int size = a.size();
    Pointer entries = a.address();
    Status.blas(
        a.isSingle()
            ? JCublas2.cublasSdgmm(
                handle,
                CUBLAS_SIDE_LEFT,
                size,
                1,
                entries,
                size,
                weights.address(),
                1,
                entries,
                size)
            : JCublas2.cublasDdgmm(
                handle,
                CUBLAS_SIDE_LEFT,
                size,
                1,
                entries,
                size,
                weights.address(),
                1,
                entries,
                size),
        "cublas<t>dgmm");
  }

  void solveTriangular(Side side, Operand factor, Op op, Operand b) {
    int n = factor.rows();
    if (side == Side.LEFT && b.columns() == 1) {
      Status.blas(
          JCublas2.cublasDtrsv(
              handle,
              CUBLAS_FILL_MODE_LOWER,
              flag(op),
              CUBLAS_DIAG_NON_UNIT,
              n,
              factor.address(),
              n,
              b.address(),
              1),
          "cublasDtrsv");
      return;
    }
    Status.blas(
        JCublas2.cublasDtrsm(
            handle,
            side == Side.LEFT ? CUBLAS_SIDE_LEFT : CUBLAS_SIDE_RIGHT,
            CUBLAS_FILL_MODE_LOWER,
            flag(op),
            CUBLAS_DIAG_NON_UNIT,
            b.rows(),
            b.columns(),
            DeviceContext.scalar(Precision.DOUBLE, 1),
            factor.address(),
            n,
            b.address(),
            b.rows()),
        "cublasDtrsm");
  }

  /** Returns the sum of the magnitudes, which is finite only if all of them are. */
  double sumAbs(Operand a) {
    float[] single = new float[1];
    double[] wide = new double[1];
    Status.blas(
        a.isSingle()
            ? JCublas2.cublasSasum(handle, a.size(), a.address(), 1, Pointer.to(single))
            : JCublas2.cublasDasum(handle, a.size(), a.address(), 1, Pointer.to(wide)),
        "cublas<t>asum");
    return single[0] + wide[0];
  }

  /** Returns the dot product of the first entries, in double precision. */
  double dot(int length, Pointer a, Pointer b) {
    double[] sum = new double[1];
    Status.blas(JCublas2.cublasDdot(handle, length, a, 1, b, 1, Pointer.to(sum)), "cublasDdot");
    return sum[0];
  }

  /** Returns the largest magnitude, in double precision. */
  double maxAbs(Operand a) {
    int[] position = new int[1];
    Status.blas(
        JCublas2.cublasIdamax(handle, a.size(), a.address(), 1, Pointer.to(position)),
        "cublasIdamax");
    double[] entry = new double[1];
    // Positions count from 1. Nothing says which is returned if all entries are NaN.
    long before = Precision.DOUBLE.bytes(Math.max(0, position[0] - 1));
    context.download(Precision.DOUBLE, a.address().withByteOffset(before), 1, entry);
    return Math.abs(entry[0]);
  }

  void copyDiagonal(Operand square, Pointer to) {
    int n = square.rows();
    Status.blas(JCublas2.cublasDcopy(handle, n, square.address(), n + 1, to, 1), "cublasDcopy");
  }

  private static int inner(Operand a, Op op) {
    return op == Op.PLAIN ? a.columns() : a.rows();
  }

  private static int flag(Op op) {
    return op == Op.PLAIN ? CUBLAS_OP_N : CUBLAS_OP_T;
  }

  @Override
  public void close() {
    Status.blas(JCublas2.cublasDestroy(handle), "cublasDestroy");
  }

  /** The signature that sgemm and dgemm share. */
  private interface Gemm {
    int call(
        cublasHandle handle,
        int opA,
        int opB,
        int m,
        int n,
        int k,
        Pointer alpha,
        Pointer a,
        int lda,
        Pointer b,
        int ldb,
        Pointer beta,
        Pointer c,
        int ldc);
  }
}
