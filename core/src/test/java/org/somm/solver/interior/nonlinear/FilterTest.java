package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.somm.solver.interior.nonlinear.Filter.Measures;

class FilterTest {
  private final Filter filter = new Filter(100, 1e-3);

  private static Measures point(double violation, double objective) {
    return new Measures(violation, objective, 0);
  }

  @Test
  void anInfeasiblePointMayGainInEitherMeasureButMustGainInOne() {
    Measures from = point(1, 5);
    assertThat(filter.accepts(from, point(0.5, 9), 1, -1)).isTrue();
    assertThat(filter.accepts(from, point(2, 4), 1, -1)).isTrue();
    assertThat(filter.accepts(from, point(2, 9), 1, -1)).isFalse();
    assertThat(filter.accepts(from, from, 1, -1)).isFalse();
  }

  @Test
  void noGainExcusesAHugeLossOrAValueThatIsNotANumber() {
    Measures from = point(1, 5);
    assertThat(filter.accepts(from, point(101, -1e9), 1, -1)).isFalse();
    assertThat(filter.accepts(from, point(0, 1e30), 1, -1)).isFalse();
    assertThat(filter.accepts(from, point(Double.NaN, 0), 1, -1)).isFalse();
    assertThat(filter.accepts(from, point(0, Double.NaN), 1, -1)).isFalse();
  }

  @Test
  void nearFeasibilityADescentStepMustKeepAShareOfItsPromise() {
    Measures from = point(1e-6, 5);
    assertThat(filter.accepts(from, point(1e-5, 4.5), 1, -1)).isTrue();
    assertThat(filter.accepts(from, point(0, 5 - 1e-10), 1, -1)).isFalse();
    assertThat(filter.accepts(from, point(0, 5.1), 1, 0.1)).as("not a descent step").isTrue();
  }

  @Test
  void roundingOfTheObjectiveDoesNotRejectAStep() {
    assertThat(filter.accepts(point(0, 1e8), point(0, Math.nextUp(1e8)), 1, -1e-12)).isTrue();
    assertThat(filter.accepts(point(0, 1e8), point(0, 1e8 + 1), 1, -1e-12)).isFalse();
  }

  @Test
  void theBarrierCountsByMu() {
    Measures from = new Measures(0, 5, 0);
    Measures nearerTheBoundary = new Measures(0, 4, 10);
    filter.use(1);
    assertThat(filter.accepts(from, nearerTheBoundary, 1, -1)).isFalse();
    filter.use(0.01);
    assertThat(filter.accepts(from, nearerTheBoundary, 1, -1)).isTrue();
  }

  @Test
  void aStepTowardsFeasibilityCannotBeUndoneUntilMuChanges() {
    Measures first = point(1, 5);
    Measures second = point(0.5, 9);
    filter.use(1);
    filter.take(first, second, 1, 4);
    filter.use(1);
    assertThat(filter.accepts(second, first, 1, -4)).isFalse();
    assertThat(filter.accepts(second, point(1, 4), 1, -4)).isTrue();
    filter.use(0.5);
    assertThat(filter.accepts(second, first, 1, -4)).isTrue();
  }

  @Test
  void aStepThatTheObjectivePaidForLeavesNoEntry() {
    Measures first = point(0.01, 5);
    Measures second = point(1, 1);
    filter.take(first, second, 1, -4);
    assertThat(filter.accepts(second, point(0.02, 6), 1, 5)).isTrue();
  }
}
