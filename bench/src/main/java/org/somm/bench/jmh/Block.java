package org.somm.bench.jmh;

import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.somm.bench.generate.LinearSdp;
import org.somm.cone.FrameWeights;
import org.somm.cone.Jacobian;
import org.somm.cone.Projection;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Cones;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;

/** The kernels of the multiplier method on one PSD block, with half of its eigenvalues positive. */
@SuppressWarnings("NullAway.Init")
public class Block extends OnBackend {
  private static final int VARIABLES_PER_ROW = 10;

  /** The order of the block. */
  @Param({"100", "400", "1000"})
  public int size;

  private Backend opened;
  private Projection projector;
  private Jacobian jacobian;
  private FrameWeights weights;
  private Vector point;
  private Vector projected;
  private double[] direction;
  private double[] product;

  /** Opens the back end, and finds the frame of a random matrix. */
  @Setup
  public void prepare() {
    opened = open();
    int edges = Math.min(VARIABLES_PER_ROW, size / 4) * size;
    ConicProgram program = LinearSdp.theta(size, edges, SEED);
    jacobian = new Jacobian(program.matrix(), Constraint.offsets(program.constraints()));
    Random random = new Random(SEED);
    point = Vector.of(opened, random.doubles(program.matrix().rows(), -1, 1).toArray());
    direction = random.doubles(program.variables(), -1, 1).toArray();
    projected = point.zeros();
    product = new double[direction.length];
    projector = Cones.of(program.constraints()).projection(opened);
    projector.project(point, projected);
    weights = projector.weights(LinearFraction.IDENTITY);
  }

  /** Closes the back end. */
  @TearDown
  public void close() {
    opened.close();
  }

  /** Π(z), with the eigendecomposition that W needs. */
  @Benchmark
  public Vector projection() {
    projector.project(point, projected);
    return projected;
  }

  /** J*·φ(W)·J·v, the product of a CG step. */
  @Benchmark
  public double[] phi() {
    weights.addProduct(jacobian, direction, product, false);
    return product;
  }

  /** The same in single precision. */
  @Benchmark
  public double[] phiSingle() {
    weights.addProduct(jacobian, direction, product, true);
    return product;
  }
}
