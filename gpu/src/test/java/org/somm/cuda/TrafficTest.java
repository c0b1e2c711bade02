package org.somm.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.cone.FrameWeights;
import org.somm.cone.Jacobian;
import org.somm.cone.Place;
import org.somm.cone.Projection;
import org.somm.cone.PsdCone;
import org.somm.linalg.Packed;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.dense.Vector;
import org.somm.solver.Counts;
import org.somm.solver.Options;

/** What crosses the bus in a step of conjugate gradients. */
@ExtendWith(StandIns.class)
class TrafficTest {
  private static final int VARIABLES = 40;

  /**
   * The shifts make half of the eigenvalues positive, all of them, which needs no device, and a
   * few.
   */
  @ParameterizedTest
  @CsvSource({"48, 0", "96, 0", "192, 0", "96, 96", "96, -10"})
  void aProductMovesOneVectorEachWayWhateverTheOrder(int order, double shift) {
    int length = Packed.length(order);
    SplittableRandom random = new SplittableRandom(1);
    SparseMatrix.Builder entries = SparseMatrix.builder(length, VARIABLES);
    for (int k = 0; k < length; k += 7) {
      entries.add(k, k % VARIABLES, random.nextDouble(-1, 1));
    }
    Jacobian jacobian = new Jacobian(entries.build(), new int[] {0, length});
    double[] z = Packed.pack(Samples.symmetric(order, shift, 2));
    double[] v = random.doubles(VARIABLES).toArray();
    double[] expected = new double[VARIABLES];
    try (Backend cpu = Backends.open("java", 1)) {
      weights(cpu, order, z).addProduct(jacobian, v, expected, false);
    }
    try (Backend backend = StandIns.open(48)) {
      FrameWeights weights = weights(backend, order, z);
      for (boolean rough : new boolean[] {false, true}) {
        weights.addProduct(jacobian, v, new double[VARIABLES], rough);
        long before = StandIns.bytesMoved();
        long allocations = StandIns.calls("cuMemAlloc_v2");
        double[] out = new double[VARIABLES];
        weights.addProduct(jacobian, v, out, rough);
        assertThat(StandIns.bytesMoved() - before)
            .isEqualTo(shift >= order ? 0 : 2L * VARIABLES * (rough ? 4 : 8));
        assertThat(StandIns.calls("cuMemAlloc_v2")).isEqualTo(allocations);
        assertThat(Vectors.distance(out, expected))
            .isLessThan((rough ? 1e-4 : 1e-11) * Vectors.norm(expected));
      }
    }
  }

  private static FrameWeights weights(Backend backend, int order, double[] z) {
    Projection projection = new PsdCone(new Place(0, 0, z.length), order).projection(backend);
    projection.project(Vector.of(backend, z), Vector.zeros(backend, z.length));
    return projection.weights(LinearFraction.IDENTITY);
  }

  /** The solver polls for cancellation before each step, so the counts are sampled there. */
  @Test
  void soDoTheStepsOfASolve() {
    int order = 50;
    List<Long> samples = new ArrayList<>();
    Options.Builder options =
        Options.builder()
            .backend(Options.BackendChoice.CUDA)
            .opening(Options.Opening.NONE)
            .cancelled(() -> !samples.add(StandIns.bytesMoved()));
    Counts counts = Samples.solve(Samples.correlation(order), options, 48).counts();
    // CG runs on the equalities. A step has at most a rough product and an exact one.
    long most = 2L * (4 + 8) * order;
    long light =
        IntStream.range(1, samples.size())
            .mapToLong(i -> samples.get(i) - samples.get(i - 1))
            .filter(bytes -> bytes > 0 && bytes <= most)
            .count();
    // In each system the first step uploads, and the count of the last runs into what follows.
    assertThat(light).isPositive().isGreaterThanOrEqualTo(counts.cg() - 2L * counts.newton());
  }
}
