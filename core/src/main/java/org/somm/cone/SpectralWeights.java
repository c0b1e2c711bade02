package org.somm.cone;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Packed;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backend.Op;
import org.somm.linalg.dense.Entrywise.Part;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.MatrixFamily;
import org.somm.linalg.dense.PairWeights;
import org.somm.linalg.dense.Vector;
import org.somm.linalg.factor.Assembly;

/**
 * φ(W) on a PSD cone, in O(p²k) for order p and k eigenvalues on the smaller side.
 *
 * <p>With all eigenvectors Q and those of the smaller side Qₖ, φ(W)·U = base·U + R + Rᵀ, where R =
 * Q·(Ω ∘ (Qᵀ·U·Qₖ))·Qₖᵀ. The base is φ on the larger side, and the p×k matrix Ω holds φ(w) − base,
 * halved where both eigenvalues are on the smaller side.
 */
final class SpectralWeights implements FrameWeights {
  /** Below this order, converting to single precision costs more than it saves. */
  private static final int SINGLE_ORDER = 48;

  private final Place place;
  private final int order;
  private final Backend backend;
  private final Filter exact;
  private @Nullable Filter single;
  private boolean singleIsCurrent;
  private double base;
  private boolean positiveSide;
  private @Nullable Resident resident;
  private @Nullable SpectralGram gram;

  SpectralWeights(Place place, Backend backend, Matrix vectors, Matrix side, Matrix square) {
    this.place = place;
    this.backend = backend;
    order = vectors.rows();
    exact =
        new Filter(
            vectors,
            side,
            backend.matrix(0, 0),
            square,
            backend.matrix(0, 0),
            backend.matrix(0, 0));
  }

  /** Computes Ω, given the eigenvalues and where the smaller side starts among them. */
  void set(DoubleUnaryOperator phi, double[] values, int first, boolean positive) {
    int count = exact.side.columns();
    positiveSide = positive;
    base = phi.applyAsDouble(positive ? 0 : 1);
    double within = (phi.applyAsDouble(positive ? 1 : 0) - base) / 2;
    backend
        .entrywise()
        .weighPairs(
            new PairWeights(phi, values, first, base, within), exact.omega.reshape(order, count));
    singleIsCurrent = false;
  }

  @Override
  public void apply(double[] v, double[] out) {
    Packed.toFull(v, place.offset(), order, exact.square.overwrite());
    exact.run(backend, base);
    Packed.fromFull(exact.square.read(), order, out, place.offset());
  }

  @Override
  public void apply(Vector v, Vector out, boolean rough) {
    backend.entrywise().unpack(v.column(), place.offset(), Part.FULL, exact.square);
    if (rough && order >= SINGLE_ORDER) {
      Filter filter = single();
      backend.copy(exact.square, filter.square);
      filter.run(backend, base);
      backend.copy(filter.square, exact.square);
    } else {
      exact.run(backend, base);
    }
    backend.entrywise().pack(exact.square, Part.FULL, null, out.column(), place.offset());
  }

  @Override
  public void addProduct(Jacobian jacobian, double[] v, double[] out, boolean rough) {
    JacobianBlock block = jacobian.block(place);
    if (exact.side.columns() == 0) {
      // The block is wholly active or wholly inactive, and φ(W) is a multiple of I.
      if (base != 0) {
        block.scatterAdd(base, block.transposedTimes(block.times(v)), out);
      }
      return;
    }
    Filter filter = rough && order >= SINGLE_ORDER ? single() : exact;
    MatrixFamily members = resident(block).family;
    double[] local = block.gather(v);
    members.combine(local, filter.square);
    filter.run(backend, base);
    members.innerProducts(filter.square, local);
    block.scatterAdd(1, local, out);
  }

  private Filter single() {
    if (single == null) {
      Supplier<Matrix> empty = () -> backend.singleMatrix(0, 0);
      single =
          new Filter(
              empty.get(),
              empty.get(),
              empty.get(),
              backend.singleMatrix(order, order),
              empty.get(),
              empty.get());
    }
    if (!singleIsCurrent) {
      backend.copy(exact.vectors, single.vectors);
      backend.copy(exact.side, single.side);
      backend.copy(exact.omega, single.omega);
      singleIsCurrent = true;
    }
    return single;
  }

  @Override
  public void releaseJacobian() {
    if (resident != null) {
      resident.family.release();
    }
    resident = null;
  }

  private Resident resident(JacobianBlock block) {
    if (resident == null || !block.equals(resident.block)) {
      releaseJacobian();
      SparseMatrix members = block.symmetric(order).unfolded();
      resident = new Resident(block, members, backend.family(members));
    }
    return resident;
  }

  /**
   * Returns the filter whose square holds (Q∘Q)·Ω·(Qₖ∘Qₖ)ᵀ. With its transpose and the base that
   * gives the weight of each place, but for terms of mixed sign.
   */
  private Filter halfOfPlaces() {
    Filter filter = order < SINGLE_ORDER ? exact : single();
    filter.weighPlaces(backend);
    return filter;
  }

  @Override
  public void diagonal(double[] out) {
    Filter filter = halfOfPlaces();
    if (order >= SINGLE_ORDER) {
      backend.copy(filter.square, exact.square);
    }
    double[] half = exact.square.read();
    int at = place.offset();
    for (int column = 0; column < order; column++) {
      for (int row = column; row < order; row++) {
        out[at++] = Math.max(0, base + half[column * order + row] + half[row * order + column]);
      }
    }
  }

  /** Weighs the squared entries of each variable's matrix by their places, on the back end. */
  @Override
  public void addDiagonal(Jacobian jacobian, double[] out) {
    JacobianBlock block = jacobian.block(place);
    double[] halves = new double[block.variables().length];
    if (exact.side.columns() > 0) {
      SparseMatrix members = resident(block).members;
      double[] squares = Arrays.stream(members.values()).map(value -> value * value).toArray();
      MatrixFamily squared = backend.family(members.withValues(squares));
      squared.innerProducts(halfOfPlaces().square, halves);
      squared.release();
    }
    int[] starts = block.matrix().starts();
    double[] values = block.matrix().values();
    for (int j = 0; j < halves.length; j++) {
      double whole = Vectors.dot(values, starts[j], values, starts[j], starts[j + 1] - starts[j]);
      out[block.variables()[j]] += Math.max(0, base * whole + 2 * halves[j]);
    }
  }

  @Override
  public void assemble(Jacobian jacobian, Assembly assembly) {
    if (gram == null) {
      gram = new SpectralGram(backend, exact.vectors, exact.side, exact.omega);
    }
    gram.assemble(jacobian.block(place), base, positiveSide ? 1 : -1, assembly);
  }

  @Override
  public double productCost(Jacobian jacobian) {
    return 8.0 * order * order * (exact.side.columns() + 2)
        + 4 * Cost.SCALAR * jacobian.block(place).matrix().entries()
        + 6 * Cost.CALL;
  }

  @Override
  public double assemblyCost(Jacobian jacobian) {
    return SpectralGram.cost(jacobian.block(place), order, exact.side.columns());
  }

  /** A block of the Jacobian, with its columns as whole matrices, and those on the back end. */
  private record Resident(JacobianBlock block, SparseMatrix members, MatrixFamily family) {}

  /** The matrices of one precision. */
  private record Filter(
      Matrix vectors, Matrix side, Matrix omega, Matrix square, Matrix tall, Matrix rotated) {
    /** Overwrites {@code square} with (Q∘Q)·Ω·(Qₖ∘Qₖ)ᵀ. */
    void weighPlaces(Backend backend) {
      backend.copy(vectors, square);
      backend.multiplyEntries(vectors, square);
      backend.multiply(
          1, square, Op.PLAIN, omega, Op.PLAIN, 0, tall.reshape(side.rows(), side.columns()));
      backend.copy(side, rotated);
      backend.multiplyEntries(side, rotated);
      backend.multiply(1, tall, Op.PLAIN, rotated, Op.TRANSPOSED, 0, square);
    }

    /** Replaces U in {@code square} by base·U + 2·R, whose symmetric part is φ(W)·U. */
    void run(Backend backend, double base) {
      tall.reshape(side.rows(), side.columns());
      rotated.reshape(side.rows(), side.columns());
      backend.multiply(1, square, Op.PLAIN, side, Op.PLAIN, 0, tall);
      backend.multiply(1, vectors, Op.TRANSPOSED, tall, Op.PLAIN, 0, rotated);
      backend.multiplyEntries(omega, rotated);
      backend.multiply(1, vectors, Op.PLAIN, rotated, Op.PLAIN, 0, tall);
      backend.multiply(2, tall, Op.PLAIN, side, Op.TRANSPOSED, base, square);
    }
  }
}
