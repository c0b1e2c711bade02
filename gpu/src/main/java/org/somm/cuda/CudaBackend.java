package org.somm.cuda;

import static org.somm.cuda.MirroredMatrix.isDouble;
import static org.somm.cuda.MirroredMatrix.mirror;

import java.util.List;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backend.Op;
import org.somm.linalg.dense.Entrywise;
import org.somm.linalg.dense.FactorIteration;
import org.somm.linalg.dense.HostFactorIteration;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.MatrixFamily;

/**
 * Offers each operation to the device, and gives the rest to a back end on the CPU. Arguments that
 * do not fit go there too, so that it words the refusal.
 */
final class CudaBackend implements Backend {
  /** What a typical iteration on a factor costs the CPU, for each entry: 30 products of 300. */
  private static final double ITERATION_FLOPS = 9_000;

  private final Backend cpu;
  private final Dispatcher dispatcher;
  private final Eigensolver eigensolver;
  private final BatchedEigensolver batched;
  private final Entrywise entrywise;

  CudaBackend(Backend cpu, Dispatcher dispatcher) {
    this.cpu = cpu;
    this.dispatcher = dispatcher;
    eigensolver = new Eigensolver(dispatcher);
    batched = new BatchedEigensolver(cpu, dispatcher);
    entrywise = new MirroredEntrywise(cpu.entrywise(), dispatcher);
  }

  /** An automatic choice goes by the CPU's name until it has opened the device. */
  @Override
  public String name() {
    return dispatcher.hasOpened() ? "cuda" : cpu.name();
  }

  @Override
  public int threads() {
    return cpu.threads();
  }

  /** A device serves one thread, so the others keep to the CPU. */
  @Override
  public Backend sibling() {
    return new CudaBackend(cpu.sibling(), dispatcher.absent());
  }

  @Override
  public String description() {
    return dispatcher.describe(cpu.description());
  }

  @Override
  public Matrix matrix(int rows, int columns) {
    return new MirroredMatrix(cpu, rows, columns, Precision.DOUBLE);
  }

  @Override
  public Matrix singleMatrix(int rows, int columns) {
    return new MirroredMatrix(cpu, rows, columns, Precision.SINGLE);
  }

  @Override
  public Matrix wrap(double[] entries) {
    return new MirroredMatrix(cpu, entries);
  }

  @Override
  public Matrix zerosLike(Matrix other) {
    MirroredMatrix zeros = mirror(matrix(other.rows(), other.columns()));
    if (other.isOnDevice()) {
      dispatcher.run(zeros::on);
    }
    return zeros;
  }

  @Override
  public Entrywise entrywise() {
    return entrywise;
  }

  @Override
  public FactorIteration factorIteration(FactorIteration.Data data, double[] residual) {
    return residual.length > 0
            && dispatcher.isLarge(residual.length)
            && dispatcher.repays(ITERATION_FLOPS * residual.length)
        ? new MirroredFactorIteration(
            HostFactorIteration.start(this, data, residual), this, dispatcher)
        : cpu.factorIteration(data, residual);
  }

  @Override
  public MatrixFamily family(SparseMatrix members) {
    return new MirroredFamily(members, cpu.family(members), dispatcher);
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    MirroredMatrix source = mirror(from);
    to.reshape(from.rows(), from.columns());
    if (from.size() > 0
        && !dispatcher.offer(
            Operation.overwriting(mirror(to), Operation.NEVER_PAYS, source),
            (device, out) -> {
              Operand in = source.on(device);
              if (in.precision() == out.precision()) {
                device.context().copy(in.address(), out.bytes(), out.address());
              } else {
                device.kernels().launch(out.isSingle() ? "narrow" : "widen", out.size(), in, out);
              }
            })) {
      cpu.copy(source.hostToRead(), mirror(to).hostToOverwrite());
    }
  }

  @Override
  public void multiply(double alpha, Matrix a, Op opA, Matrix b, Op opB, double beta, Matrix c) {
    MirroredMatrix left = mirror(a);
    MirroredMatrix right = mirror(b);
    MirroredMatrix out = mirror(c);
    int inner = innerLength(a, opA == Op.PLAIN, c.rows());
    boolean fits =
        inner >= 0
            && inner == innerLength(b, opB == Op.TRANSPOSED, c.columns())
            && left.precision == out.precision
            && right.precision == out.precision;
    if (fits && out.size() == 0) {
      // The CPU would fetch the factors only to do nothing with them.
      return;
    }
    if (!fits
        || !dispatcher.offer(
            new Operation(out, beta != 0, 2.0 * inner * out.size(), List.of(left, right)),
            (device, product) -> {
              if (inner == 0) {
                device.blas().scale(beta, product);
              } else {
                device
                    .blas()
                    .multiply(alpha, left.on(device), opA, right.on(device), opB, beta, product);
              }
            })) {
      cpu.multiply(
          alpha,
          left.hostToRead(),
          opA,
          right.hostToRead(),
          opB,
          beta,
          beta == 0 ? out.hostToOverwrite() : out.hostToModify());
    }
  }

  /** Even with β = 0 this updates c, whose upper triangle stays. */
  @Override
  public void gram(double alpha, Matrix a, Op op, double beta, Matrix c) {
    int inner = innerLength(a, op == Op.PLAIN, c.rows());
    if (inner < 0
        || !isDouble(a)
        || !isDoubleSquare(c)
        || !dispatcher.offer(
            Operation.updating(mirror(c), (double) inner * mirror(c).size(), mirror(a)),
            (device, out) -> {
              if (inner == 0) {
                device.blas().scaleLower(beta, out);
              } else {
                device.blas().gram(alpha, mirror(a).on(device), op, beta, out);
              }
            })) {
      cpu.gram(alpha, mirror(a).hostToRead(), op, beta, mirror(c).hostToModify());
    }
  }

  @Override
  public void multiplyEntries(Matrix weights, Matrix a) {
    if (innerLength(weights, true, a.rows()) != a.columns()
        || mirror(weights).precision != mirror(a).precision
        || !dispatcher.offer(
            Operation.updating(mirror(a), mirror(a).size(), mirror(weights)),
            (device, out) -> device.blas().multiplyEntries(mirror(weights).on(device), out))) {
      cpu.multiplyEntries(mirror(weights).hostToRead(), mirror(a).hostToModify());
    }
  }

  @Override
  public boolean cholesky(Matrix a) {
    boolean[] definite = new boolean[1];
    boolean done =
        isDoubleSquare(a)
            && dispatcher.offer(
                Operation.updating(mirror(a), Math.pow(a.rows(), 3) / 3),
                (device, factor) -> definite[0] = device.lapack().cholesky(factor));
    return done ? definite[0] : cpu.cholesky(mirror(a).hostToModify());
  }

  @Override
  public void solveTriangular(Side side, Matrix factor, Op op, Matrix b) {
    if (innerLength(b, side == Side.LEFT, factor.rows()) < 0
        || !isDoubleSquare(factor)
        || !isDouble(b)
        || !dispatcher.offer(
            Operation.updating(
                mirror(b), (double) factor.rows() * mirror(b).size(), mirror(factor)),
            (device, out) ->
                device.blas().solveTriangular(side, mirror(factor).on(device), op, out))) {
      cpu.solveTriangular(side, mirror(factor).hostToRead(), op, mirror(b).hostToModify());
    }
  }

  /** Only models need this, and their matrices are on the host. */
  @Override
  public boolean invert(Matrix a) {
    return cpu.invert(mirror(a).hostToModify());
  }

  @Override
  public void invertCholesky(Matrix factor) {
    if (!isDoubleSquare(factor)
        || !dispatcher.offer(
            Operation.updating(mirror(factor), 2 * Math.pow(factor.rows(), 3) / 3),
            (device, inverse) -> device.lapack().invertCholesky(inverse))) {
      cpu.invertCholesky(mirror(factor).hostToModify());
    }
  }

  @Override
  public void eigen(Matrix a, double[] values) {
    if (!eigensolver.decompose(mirror(a), true, values)) {
      cpu.eigen(mirror(a).hostToModify(), values);
    }
  }

  @Override
  public boolean batches(int order, int count) {
    return batched.pays(order, count);
  }

  @Override
  public void eigenEach(List<Matrix> matrices, List<double[]> values) {
    batched.decompose(matrices, values).stream()
        .forEach(k -> cpu.eigen(mirror(matrices.get(k)).hostToModify(), values.get(k)));
  }

  @Override
  public void eigenvalues(Matrix a, double[] values) {
    if (!eigensolver.decompose(mirror(a), false, values)) {
      cpu.eigenvalues(mirror(a).hostToModify(), values);
    }
  }

  @Override
  public int eigenAbove(Matrix a, double threshold, double[] values, Matrix vectors) {
    if (!eigensolver.above(mirror(a), threshold, values, mirror(vectors))) {
      Matrix kept = mirror(vectors).hostToOverwrite();
      vectors.reshape(a.rows(), cpu.eigenAbove(mirror(a).hostToModify(), threshold, values, kept));
    }
    return vectors.columns();
  }

  /** Returns one side of a matrix if the other, its rows or its columns, is as expected, or −1. */
  private static int innerLength(Matrix a, boolean outerIsRows, int outer) {
    if (outerIsRows) {
      return a.rows() == outer ? a.columns() : -1;
    }
    return a.columns() == outer ? a.rows() : -1;
  }

  private static boolean isDoubleSquare(Matrix a) {
    return isDouble(a) && a.rows() == a.columns();
  }

  @Override
  public void close() {
    try (cpu) {
      dispatcher.close();
    }
  }
}
