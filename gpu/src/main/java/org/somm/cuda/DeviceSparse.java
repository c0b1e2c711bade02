package org.somm.cuda;

import static jcuda.jcusparse.cusparseIndexBase.CUSPARSE_INDEX_BASE_ZERO;
import static jcuda.jcusparse.cusparseIndexType.CUSPARSE_INDEX_32I;
import static jcuda.jcusparse.cusparseOperation.CUSPARSE_OPERATION_NON_TRANSPOSE;
import static jcuda.jcusparse.cusparseSpMVAlg.CUSPARSE_SPMV_CSR_ALG2;

import jcuda.Pointer;
import jcuda.cudaDataType;
import jcuda.driver.CUdeviceptr;
import jcuda.jcusparse.JCusparse;
import jcuda.jcusparse.cusparseConstDnMatDescr;
import jcuda.jcusparse.cusparseConstSpMatDescr;
import jcuda.jcusparse.cusparseDnMatDescr;
import jcuda.jcusparse.cusparseDnVecDescr;
import jcuda.jcusparse.cusparseHandle;
import jcuda.jcusparse.cusparseOrder;
import jcuda.jcusparse.cusparseSpMMAlg;

/**
 * Products with sparse matrices by cuSPARSE. They use the algorithm that gives the same bits in
 * each run, which it does only without a transposition.
 */
final class DeviceSparse implements AutoCloseable {
  private static final int PLAIN = CUSPARSE_OPERATION_NON_TRANSPOSE;
  private static final int REPEATABLE = CUSPARSE_SPMV_CSR_ALG2;
  private static final int REPEATABLE_ROWS = cusparseSpMMAlg.CUSPARSE_SPMM_CSR_ALG3;

  private final DeviceContext context;
  private final DeviceMemory memory;
  private final cusparseHandle handle = new cusparseHandle();

  private final Buffer vector = new Buffer();

  private final Buffer compact = new Buffer();
  private final DeviceKernels kernels;

  DeviceSparse(DeviceContext context, DeviceMemory memory, DeviceKernels kernels) {
    this.kernels = kernels;
    this.context = context;
    this.memory = memory;
    Status.sparse(JCusparse.cusparseCreate(handle), "cusparseCreate");
  }

  /** Overwrites y with zeros, but for A·x at the given places. The vector x is on the host. */
  void multiply(SparseRows a, double[] x, CUdeviceptr places, Operand y) {
    Precision precision = y.precision();
    CUdeviceptr copy = vector.reserve(memory, precision.bytes(a.columns()));
    CUdeviceptr product = compact.reserve(memory, precision.bytes(a.rows()));
    context.upload(precision, x, a.columns(), copy);
    multiply(a, precision, copy, product);
    context.zero(y.address(), y.bytes());
    int words = precision.words();
    kernels.launch("scatter", (long) words * a.rows(), words, places, product, y);
  }

  /** Adds A·X to Y, for a square A and matrices in double precision that are stored by rows. */
  void addProduct(SparseRows a, Operand x, Operand y) {
    if (a.entries() == 0) {
      return;
    }
    int type = cudaDataType.CUDA_R_64F;
    Pointer one = DeviceContext.scalar(Precision.DOUBLE, 1);
    try (Cleanup cleanup = new Cleanup()) {
      cusparseConstSpMatDescr matrix = describe(a, Precision.DOUBLE, type, cleanup);
      cusparseConstDnMatDescr in = describeRows(x, a.rows(), cleanup).asConst();
      cusparseDnMatDescr out = describeRows(y, a.rows(), cleanup);
      long bytes =
          a.workspaceBytes(
              Precision.DOUBLE,
              () -> {
                long[] size = new long[1];
                Status.sparse(
                    JCusparse.cusparseSpMM_bufferSize(
                        handle,
                        PLAIN,
                        PLAIN,
                        one,
                        matrix,
                        in,
                        one,
                        out,
                        type,
                        REPEATABLE_ROWS,
                        size),
                    "cusparseSpMM_bufferSize");
                return size[0];
              });
      CUdeviceptr work = a.workspace(Precision.DOUBLE).reserve(memory, bytes);
      Status.sparse(
          JCusparse.cusparseSpMM(
              handle, PLAIN, PLAIN, one, matrix, in, one, out, type, REPEATABLE_ROWS, work),
          "cusparseSpMM");
    }
  }

  private static cusparseDnMatDescr describeRows(Operand entries, int rows, Cleanup cleanup) {
    int width = entries.size() / rows;
    cusparseDnMatDescr dense = new cusparseDnMatDescr();
    Status.sparse(
        JCusparse.cusparseCreateDnMat(
            dense,
            rows,
            width,
            width,
            entries.address(),
            cudaDataType.CUDA_R_64F,
            cusparseOrder.CUSPARSE_ORDER_ROW),
        "cusparseCreateDnMat");
    cleanup.add(
        () ->
            Status.sparse(JCusparse.cusparseDestroyDnMat(dense.asConst()), "cusparseDestroyDnMat"));
    return dense;
  }

  /** Overwrites y, on the host, with A times the entries of x. */
  void multiply(SparseRows a, Operand x, double[] y) {
    CUdeviceptr product = vector.reserve(memory, x.precision().bytes(a.rows()));
    multiply(a, x.precision(), x.address(), product);
    context.download(x.precision(), product, a.rows(), y);
  }

  /** Descriptors hold addresses, which last for one operation, so they are made for each. */
  private void multiply(SparseRows a, Precision precision, CUdeviceptr x, CUdeviceptr y) {
    int type = precision == Precision.SINGLE ? cudaDataType.CUDA_R_32F : cudaDataType.CUDA_R_64F;
    Pointer one = DeviceContext.scalar(precision, 1);
    Pointer zero = DeviceContext.scalar(precision, 0);
    try (Cleanup cleanup = new Cleanup()) {
      cusparseConstSpMatDescr matrix = describe(a, precision, type, cleanup);
      cusparseDnVecDescr in = describe(x, a.columns(), type, cleanup);
      cusparseDnVecDescr out = describe(y, a.rows(), type, cleanup);
      long bytes =
          a.workspaceBytes(
              precision,
              () -> {
                long[] size = new long[1];
                Status.sparse(
                    JCusparse.cusparseSpMV_bufferSize(
                        handle,
                        PLAIN,
                        one,
                        matrix,
                        in.asConst(),
                        zero,
                        out,
                        type,
                        REPEATABLE,
                        size),
                    "cusparseSpMV_bufferSize");
                return size[0];
              });
      CUdeviceptr work = a.workspace(precision).reserve(memory, bytes);
      // Unlike cuBLAS, cuSPARSE does not promise to ignore a NaN in y when β = 0.
      context.zero(y, precision.bytes(a.rows()));
      Status.sparse(
          JCusparse.cusparseSpMV(
              handle, PLAIN, one, matrix, in.asConst(), zero, out, type, REPEATABLE, work),
          "cusparseSpMV");
    }
  }

  private cusparseConstSpMatDescr describe(
      SparseRows a, Precision precision, int type, Cleanup cleanup) {
    cusparseConstSpMatDescr matrix = new cusparseConstSpMatDescr();
    Status.sparse(
        JCusparse.cusparseCreateConstCsr(
            matrix,
            a.rows(),
            a.columns(),
            a.entries(),
            a.starts(context, memory),
            a.indices(context, memory),
            a.values(context, memory, precision),
            CUSPARSE_INDEX_32I,
            CUSPARSE_INDEX_32I,
            CUSPARSE_INDEX_BASE_ZERO,
            type),
        "cusparseCreateConstCsr");
    cleanup.add(
        () -> Status.sparse(JCusparse.cusparseDestroySpMat(matrix), "cusparseDestroySpMat"));
    return matrix;
  }

  private static cusparseDnVecDescr describe(
      Pointer entries, int length, int type, Cleanup cleanup) {
    cusparseDnVecDescr dense = new cusparseDnVecDescr();
    Status.sparse(
        JCusparse.cusparseCreateDnVec(dense, length, entries, type), "cusparseCreateDnVec");
    cleanup.add(
        () ->
            Status.sparse(JCusparse.cusparseDestroyDnVec(dense.asConst()), "cusparseDestroyDnVec"));
    return dense;
  }

  @Override
  public void close() {
    Status.sparse(JCusparse.cusparseDestroy(handle), "cusparseDestroy");
  }
}
