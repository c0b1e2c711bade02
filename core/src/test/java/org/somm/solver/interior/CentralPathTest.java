package org.somm.solver.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.somm.cone.Barrier;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backends;
import org.somm.problem.Cones;
import org.somm.problem.Constraint;
import org.somm.solver.interior.InteriorSystem.Direction;

class CentralPathTest {
  private final double[] slack = {1, 2};
  private final double[] y = {4, 1};
  private final CentralPath path = at(Constraint.Kind.NONNEGATIVE, slack, y);

  private static CentralPath at(Constraint.Kind kind, double[] slack, double[] y) {
    Barrier barrier =
        Cones.of(List.of(Constraint.of(kind, 2, "g"))).barrier(Backends.open("java", 1), () -> 0);
    barrier.setSlack(slack);
    barrier.setMultiplier(y);
    return new CentralPath(barrier);
  }

  private CentralPath.Probe probe(double[] ds, double[] dy) {
    return path.probe(new Direction(new double[0], ds, dy, 0), slack, y);
  }

  @Test
  void aStepGoesItsShareOfTheWayToTheBoundaryAndIsAtMostWhole() {
    assertThat(path.primalLength(new double[] {-4, -1}, 0.9)).isCloseTo(0.225, within(1e-14));
    assertThat(path.primalLength(new double[] {-1, 0}, 0.9)).isCloseTo(0.9, within(1e-14));
    assertThat(path.primalLength(new double[] {-0.5, 7}, 0.9)).isCloseTo(1, within(1e-14));
    assertThat(path.dualLength(new double[] {-4, -2}, 0.9)).isCloseTo(0.45, within(1e-14));
  }

  @Test
  void theBoundaryOfAMatrixIsWhereAnEigenvalueVanishes() {
    CentralPath matrix = at(Constraint.Kind.PSD, new double[] {1, 0, 4}, new double[] {1, 0, 1});
    double[] offDiagonal = {0, 8 * Math.sqrt(2), 0};
    assertThat(matrix.primalLength(offDiagonal, 0.8)).isCloseTo(0.2, within(1e-6));
    assertThat(matrix.dualLength(offDiagonal, 0.8)).isCloseTo(0.1, within(1e-6));
  }

  @Test
  void theProbeAimsLowerTheMoreOfTheGapThePredictorCloses() {
    CentralPath.Probe closing = probe(new double[] {-1, 0}, new double[] {0, -1});
    assertThat(closing.reach()).isCloseTo(1, within(1e-14));
    assertThat(closing.share()).isCloseTo(0, within(1e-14));

    // Both steps end at the boundary, where s = (0, 2) and y = (2, 0.5) leave a sixth of the gap.
    CentralPath.Probe blocked = probe(new double[] {-10, 0}, new double[] {-2, -0.5});
    assertThat(blocked.reach()).isCloseTo(0.1, within(1e-14));
    assertThat(blocked.share()).isStrictlyBetween(1e-3, 1 / 6.0);

    assertThat(probe(slack, y).share()).isEqualTo(1);
  }

  @Test
  void aMoveThatWouldLeaveTheConeIsShortenedAndTakesTheBarrierAlong() {
    double[] ds = {-2, 1};
    CentralPath.Moved moved = path.moveSlack(slack, ds, 1);
    assertThat(moved.length()).isStrictlyBetween(0.2, 0.5);
    assertThat(moved.point()).containsExactly(Vectors.plus(slack, moved.length(), ds));
    assertThat(path.barrier().logDeterminant())
        .isCloseTo(Math.log(moved.point()[0] * moved.point()[1]), within(1e-12));
    assertThat(path.moveMultiplier(y, ds, 1).point()).containsExactly(2, 2);
  }

  @Test
  void aMoveWithoutRoomFails() {
    assertThat(path.moveMultiplier(y, new double[] {0, -1e30}, 1)).isNull();
  }
}
