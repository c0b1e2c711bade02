package org.somm.linalg.dense;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.netlib.util.intW;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Backend.Op;

/**
 * A back end on a netlib BLAS and LAPACK, native or Java.
 *
 * <p>Every argument is checked first, because the Java LAPACK ends the process on an illegal one.
 */
public final class NetlibBackend implements Backend {
  /** The columns of workspace with which LAPACK inverts by blocks. */
  private static final int INVERSION_BLOCK = 64;

  private final String name;
  private final String description;
  private final BLAS blas;
  private final LAPACK lapack;
  private final int threads;
  private final IntFunction<CallRunner> runners;
  private final CallRunner runner;
  private final NetlibEigen eigen;
  private final intW info = new intW(0);

  /**
   * Creates a back end on the given libraries.
   *
   * @param runners gives, for a number of threads, the runner through which all calls go
   */
  public NetlibBackend(
      String name,
      String description,
      BLAS blas,
      LAPACK lapack,
      int threads,
      IntFunction<CallRunner> runners) {
    this.name = name;
    this.description = description;
    this.blas = blas;
    this.lapack = lapack;
    this.threads = threads;
    this.runners = runners;
    this.runner = runners.apply(threads);
    this.eigen = new NetlibEigen(lapack);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public int threads() {
    return threads;
  }

  @Override
  public Backend sibling() {
    return new NetlibBackend(name, description, blas, lapack, 1, runners);
  }

  @Override
  public Matrix matrix(int rows, int columns) {
    return new HostMatrix(rows, columns, false);
  }

  @Override
  public Matrix singleMatrix(int rows, int columns) {
    return new HostMatrix(rows, columns, true);
  }

  @Override
  public Matrix wrap(double[] entries) {
    return new HostMatrix(entries);
  }

  @Override
  public Entrywise entrywise() {
    return HostEntrywise.INSTANCE;
  }

  @Override
  public FactorIteration factorIteration(FactorIteration.Data data, double[] residual) {
    return HostFactorIteration.start(this, data, residual);
  }

  @Override
  public MatrixFamily family(SparseMatrix members) {
    return new HostFamily(members);
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    host(to).copyFrom(host(from));
  }

  @Override
  public void multiply(double alpha, Matrix a, Op opA, Matrix b, Op opB, double beta, Matrix c) {
    int m = rows(a, opA);
    int k = columns(a, opA);
    int n = columns(b, opB);
    HostMatrix left = host(a);
    HostMatrix right = host(b);
    HostMatrix out = host(c);
    require(rows(b, opB) == k && c.rows() == m && c.columns() == n, "multiply");
    require(left.single == out.single && right.single == out.single, "multiply");
    if (m == 0 || n == 0 || k == 0) {
      out.scale(beta, false);
      return;
    }
    runner.run(2.0 * m * n * k, () -> product(alpha, left, opA, right, opB, beta, out));
  }

  private void product(
      double alpha,
      HostMatrix left,
      Op opA,
      HostMatrix right,
      Op opB,
      double beta,
      HostMatrix out) {
    int m = out.rows();
    int k = columns(left, opA);
    int n = out.columns();
    if (out.single) {
      blas.sgemm(
          flag(opA),
          flag(opB),
          m,
          n,
          k,
          (float) alpha,
          left.floats,
          left.stride(),
          right.floats,
          right.stride(),
          (float) beta,
          out.floats,
          m);
    } else if (n == 1) {
      blas.dgemv(
          flag(opA),
          left.rows(),
          left.columns(),
          alpha,
          left.doubles,
          left.stride(),
          right.doubles,
          1,
          beta,
          out.doubles,
          1);
    } else {
      blas.dgemm(
          flag(opA),
          flag(opB),
          m,
          n,
          k,
          alpha,
          left.doubles,
          left.stride(),
          right.doubles,
          right.stride(),
          beta,
          out.doubles,
          m);
    }
  }

  @Override
  public void gram(double alpha, Matrix a, Op op, double beta, Matrix c) {
    int n = order(c);
    int k = columns(a, op);
    require(rows(a, op) == n, "gram");
    if (n == 0 || k == 0) {
      host(c).scale(beta, true);
      return;
    }
    runner.run(
        (double) n * n * k,
        () -> blas.dsyrk("L", flag(op), n, k, alpha, a.read(), a.rows(), beta, c.modify(), n));
  }

  @Override
  public void multiplyEntries(Matrix weights, Matrix a) {
    require(
        weights.rows() == a.rows()
            && weights.columns() == a.columns()
            && host(weights).single == host(a).single,
        "multiplyEntries");
    host(a).multiplyEntries(host(weights));
  }

  @Override
  public boolean cholesky(Matrix a) {
    int n = order(a);
    double[] entries = a.modify();
    if (n <= SmallKernels.MAX_ORDER) {
      return SmallKernels.cholesky(entries, n);
    }
    runner.run(cube(n) / 3, () -> lapack.dpotrf("L", n, entries, n, info));
    // An entry that is not finite does not stop dpotrf, but it always reaches the diagonal.
    for (int j = 0; j < n; j++) {
      if (!Double.isFinite(entries[j * n + j])) {
        return false;
      }
    }
    return info.val == 0;
  }

  @Override
  public void solveTriangular(Side side, Matrix factor, Op op, Matrix b) {
    int n = order(factor);
    require((side == Side.LEFT ? b.rows() : b.columns()) == n, "solveTriangular");
    if (host(b).size() == 0) {
      return;
    }
    runner.run((double) n * host(b).size(), () -> substitute(side, factor, op, b));
  }

  private void substitute(Side side, Matrix factor, Op op, Matrix b) {
    int n = factor.rows();
    if (side == Side.LEFT && b.columns() == 1) {
      blas.dtrsv("L", flag(op), "N", n, factor.read(), n, b.modify(), 1);
    } else {
      blas.dtrsm(
          side == Side.LEFT ? "L" : "R",
          "L",
          flag(op),
          "N",
          b.rows(),
          b.columns(),
          1,
          factor.read(),
          n,
          b.modify(),
          b.rows());
    }
  }

  @Override
  public boolean invert(Matrix a) {
    int n = order(a);
    if (n == 0 || !isFinite(a)) {
      return n == 0;
    }
    int[] pivots = new int[n];
    double[] work = new double[INVERSION_BLOCK * n];
    intW info = new intW(0);
    runner.run(
        2.0 * n * n * n,
        () -> {
          lapack.dgetrf(n, n, a.modify(), n, pivots, info);
          if (info.val == 0) {
            lapack.dgetri(n, a.modify(), n, pivots, work, work.length, info);
          }
        });
    return info.val == 0 && isFinite(a);
  }

  private static boolean isFinite(Matrix a) {
    return Arrays.stream(a.read(), 0, a.rows() * a.columns()).allMatch(Double::isFinite);
  }

  @Override
  public void invertCholesky(Matrix factor) {
    int n = order(factor);
    if (n == 0) {
      return;
    }
    runner.run(cube(n) / 3, () -> lapack.dpotri("L", n, factor.modify(), n, info));
    if (info.val != 0) {
      throw new NumericalException("a Cholesky factor of order " + n + " is singular");
    }
  }

  @Override
  public void eigen(Matrix a, double[] values) {
    decompose(a, values, () -> eigen.full(host(a), values, true));
  }

  @Override
  public void eigenvalues(Matrix a, double[] values) {
    decompose(a, values, () -> eigen.full(host(a), values, false));
  }

  @Override
  public int eigenAbove(Matrix a, double threshold, double[] values, Matrix vectors) {
    decompose(a, values, () -> eigen.above(host(a), threshold, values, vectors));
    return vectors.columns();
  }

  private void decompose(Matrix a, double[] values, Runnable decomposition) {
    int n = order(a);
    require(values.length >= n, "eigen");
    if (!host(a).lowerIsFinite()) {
      throw new NumericalException("a matrix of order " + n + " has entries that are not finite");
    }
    // Much of the work is in matrix-vector products, which gain from threads only when large.
    runner.run(cube(n) / 3, decomposition);
  }

  private static HostMatrix host(Matrix matrix) {
    return (HostMatrix) matrix;
  }

  private static int order(Matrix a) {
    if (a.rows() != a.columns()) {
      throw new IllegalArgumentException(
          "a " + a.rows() + " by " + a.columns() + " matrix is not square");
    }
    return a.rows();
  }

  private static int rows(Matrix a, Op op) {
    return op == Op.PLAIN ? a.rows() : a.columns();
  }

  private static int columns(Matrix a, Op op) {
    return op == Op.PLAIN ? a.columns() : a.rows();
  }

  private static String flag(Op op) {
    return op == Op.PLAIN ? "N" : "T";
  }

  private static double cube(int n) {
    return (double) n * n * n;
  }

  private static void require(boolean condition, String operation) {
    if (!condition) {
      throw new IllegalArgumentException(
          "the arguments of " + operation + " differ in shape or precision");
    }
  }
}
