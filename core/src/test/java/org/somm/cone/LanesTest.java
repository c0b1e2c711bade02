package org.somm.cone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.Netlib;
import org.somm.linalg.dense.NetlibBackend;
import org.somm.linalg.dense.NumericalException;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Cones;
import org.somm.problem.Constraint;

class LanesTest {
  private static final Backend ALONE = Backends.open("java", 1);
  private static final Backend SHARED =
      new NetlibBackend(
          "java",
          "three threads",
          Netlib.blas("Java11BLAS"),
          Netlib.lapack("F2jLAPACK"),
          3,
          threads -> (operations, call) -> call.run());

  private final List<Constraint> blocks = blocks(70, 20);
  private final Cone cone = Cones.of(blocks);
  private final double[] z =
      new Random(1).doubles(Constraint.offsets(blocks)[blocks.size()], -1, 1).toArray();

  private static List<Constraint> blocks(int count, int order) {
    return Collections.nCopies(count, Constraint.of(Constraint.Kind.PSD, order, "block"));
  }

  private static int lanes(List<Constraint> blocks) {
    return new HashSet<>(
            new Lanes(Cones.of(blocks).factors(), SHARED).create((factor, backend) -> backend))
        .size();
  }

  @Test
  void onlyManySmallBlocksWithEnoughWorkAreShared() {
    assertThat(lanes(blocks)).isEqualTo(3);
    assertThat(lanes(blocks(5, 4))).isEqualTo(1);
    assertThat(lanes(blocks(2, 200))).isEqualTo(2);
    assertThat(lanes(blocks(6, 1000))).isEqualTo(1);
  }

  @Test
  void threadsChangeNoDigit() {
    assertThat(results(SHARED)).isDeepEqualTo(results(ALONE));
  }

  private double[][] results(Backend backend) {
    double[][] out = new double[5][z.length];
    Projection projection = cone.projection(backend);
    projection.project(Vector.of(backend, z), Vector.of(backend, out[0]));
    projection.weights(w -> w * w).apply(z, out[1]);
    cone.identity(out[2]);
    Barrier barrier = cone.barrier(backend, () -> 1);
    assertThat(barrier.setSlack(z)).isFalse();
    assertThat(barrier.setSlack(Vectors.plus(z, 9, out[2]))).isTrue();
    assertThat(barrier.setMultiplier(Vectors.plus(out[0], 1, out[2]))).isTrue();
    barrier.apply(z, out[3]);
    out[4][0] = barrier.slackStep(z, 100);
    return out;
  }

  @Test
  void aFailureInAnotherLaneReachesTheCaller() {
    z[z.length - 1] = Double.NaN;
    assertThatThrownBy(
            () ->
                cone.projection(SHARED)
                    .project(Vector.of(SHARED, z), Vector.zeros(SHARED, z.length)))
        .isInstanceOf(NumericalException.class);
  }
}
