package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.somm.solver.interior.nonlinear.Filter.Measures;
import org.somm.solver.interior.nonlinear.ProgressWatch.Advice;

class ProgressWatchTest {
  /** A stall must be noticed within this many steps. */
  private static final int STEPS = 100;

  private final ProgressWatch watch = new ProgressWatch();

  private List<Advice> repeat(double length, double violation) {
    return Stream.generate(() -> watch.after(length, new Measures(violation, 1, 0), 1, 1))
        .limit(STEPS)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"violation", "objective", "mu", "residual"})
  void steadyGainsInAnyOneMeasureAreProgress(String gaining) {
    for (int k = 0; k < STEPS; k++) {
      double falling = Math.pow(0.9, k);
      Measures point =
          new Measures(
              gaining.equals("violation") ? falling : 1,
              gaining.equals("objective") ? falling : 1,
              0);
      double mu = gaining.equals("mu") ? falling : 1;
      assertThat(watch.after(1, point, mu, gaining.equals("residual") ? falling : 1))
          .isEqualTo(Advice.GO_ON);
    }
  }

  @Test
  void wholeStepsThatGainNothingEndInAStopIfFeasible() {
    assertThat(repeat(1, 0))
        .startsWith(Advice.GO_ON, Advice.GO_ON, Advice.GO_ON)
        .endsWith(Advice.STOP)
        .doesNotContain(Advice.RESTORE);
  }

  @Test
  void wholeStepsThatGainNothingEndInARestorationIfInfeasible() {
    assertThat(repeat(1, 1))
        .startsWith(Advice.GO_ON, Advice.GO_ON, Advice.GO_ON)
        .endsWith(Advice.RESTORE)
        .doesNotContain(Advice.STOP);
  }

  @Test
  void shortStepsAtANearlyFeasiblePointAreNoJam() {
    assertThat(repeat(0.01, 3e-6).subList(0, 10)).containsOnly(Advice.GO_ON);
  }

  @Test
  void aFailedSearchAtAnInfeasiblePointRestoresAtOnce() {
    assertThat(repeat(0, 1)).containsOnly(Advice.RESTORE);
  }

  @Test
  void failedSearchesAtAFeasiblePointTryNewMultipliersBeforeStopping() {
    assertThat(repeat(0, 0).subList(0, 10))
        .containsSubsequence(Advice.ESTIMATE_MULTIPLIERS, Advice.STOP)
        .doesNotContain(Advice.RESTORE);
  }

  @Test
  void shortStepsAreJammedOnlyInARow() {
    for (int k = 0; k < STEPS; k++) {
      assertThat(watch.after(k % 2 == 0 ? 1e-4 : 1, new Measures(1, -k, 0), 1, 1))
          .isEqualTo(Advice.GO_ON);
    }
    assertThat(repeat(1e-4, 1).subList(0, 10)).contains(Advice.RESTORE);
  }
}
