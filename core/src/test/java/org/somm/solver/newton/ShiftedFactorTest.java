package org.somm.solver.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.factor.DenseSystem;
import org.somm.linalg.factor.IndefiniteSystem;
import org.somm.linalg.factor.SymmetricSystem;

class ShiftedFactorTest {
  private static final double[] UNIT = {1, 1, 1};

  private final Backend backend = Backends.open("java", 1);
  private final ShiftedFactor factor = new ShiftedFactor(backend, 0);
  private final ShiftedFactor bordered = new ShiftedFactor(backend, 1);

  private SymmetricSystem diagonal(double... entries) {
    return filled(new DenseSystem(backend, entries.length), entries);
  }

  /** Returns a diagonal matrix of order 3, bordered by the row (slope, 0, 0). */
  private SymmetricSystem withRow(double slope, double... entries) {
    SymmetricSystem system = filled(IndefiniteSystem.dense(backend, 3, 4), entries);
    system.add(3, 0, slope);
    return system;
  }

  private static SymmetricSystem filled(SymmetricSystem system, double[] entries) {
    system.clear();
    for (int j = 0; j < entries.length; j++) {
      system.add(j, j, entries[j]);
    }
    return system;
  }

  @Test
  void aDefiniteMatrixGetsOnlyTheShiftAskedFor() {
    factor.factor(diagonal(1, -5, 3), UNIT, 0);
    factor.factor(diagonal(1, 2, 3), UNIT, 0);
    assertThat(factor.shift()).isZero();
    factor.factor(diagonal(1, 2, 3), UNIT, 0.25);
    assertThat(factor.shift()).isEqualTo(0.25);
  }

  @Test
  void theShiftFollowsTheNeedUpAndDown() {
    for (double need : new double[] {2, 5e4, 6e3, 7e2, 80, 9, 1}) {
      factor.factor(diagonal(1, -need, 3), UNIT, 0);
      assertThat(factor.shift()).isStrictlyBetween(need, 100 * need);
    }
  }

  @Test
  void theFactorIsThatOfTheMatrixShiftedInTheMetric() {
    double[] metric = ShiftedFactor.relativeTo(new double[] {0, 3, -1});
    SymmetricSystem system = diagonal(1, -2, 3);
    factor.factor(system, metric, 0);
    assertThat(factor.shift() * metric[1]).isGreaterThan(2);
    double[] v = {1, 2, -1};
    double[] b = {1, -4, -3};
    factor.addShift(v, b);
    system.solve(b);
    assertThat(b).containsExactly(v, within(1e-10));
    assertThat(factor.squaredLength(v)).isCloseTo(1 + 0.4 + 0.5, within(1e-14));
  }

  @Test
  void negativeCurvatureThatAnEqualityRulesOutNeedsNoShift() {
    bordered.factor(withRow(1, -50, 2, 3), UNIT, 0);
    assertThat(bordered.shift()).isZero();
  }

  @Test
  void anEqualityWithoutAGradientRulesNothingOutAndHasAFiniteMultiplier() {
    SymmetricSystem system = withRow(0, -50, 2, 3);
    bordered.factor(system, UNIT, 0);
    assertThat(bordered.shift()).isGreaterThan(50);
    double[] b = {1, 1, 1, 1};
    system.solve(b);
    assertThat(b[1]).isCloseTo(1 / (2 + bordered.shift()), within(1e-12));
    assertThat(b[3]).isFinite();
  }

  @Test
  void theLeastCurvatureIsSoughtInTheNullSpaceAndMeasuredInTheMetric() {
    SymmetricSystem system = withRow(1, -50, -2, 3);
    bordered.factor(system, new double[] {1, 0.25, 1}, 0);
    ShiftedFactor.Bend bend = bordered.leastCurvature(system);
    double sign = Math.signum(bend.direction()[1]);
    assertThat(bend.direction()).containsExactly(new double[] {0, 2 * sign, 0}, within(1e-4));
    assertThat(bend.curvature()).isCloseTo(-8, within(1e-4));
  }

  @Test
  void aMatrixThatNoShiftMendsIsReported() {
    assertThatThrownBy(() -> factor.factor(diagonal(1, -1, 1), new double[] {1, 1e-300, 1}, 0))
        .hasMessageContaining("no shift makes");
  }
}
