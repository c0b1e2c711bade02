package org.somm.solver.multiplier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class BacktrackTest {
  @Test
  void findsTheMinimumOfAParabola() {
    // −t + 2·t² is least at 1/4.
    assertThat(new Backtrack(-1, 1, 1).byParabola()).isCloseTo(0.25, within(1e-15));
  }

  @Test
  void landsJustPastAKinkThatAParabolaStopsShortOf() {
    // −t + t²/2 + 500·max(0, t − 0.3)² is least at 301/1001.
    Backtrack refused = new Backtrack(-1, 1, -0.5 + 500 * 0.7 * 0.7);
    assertThat(refused.byKink(1000 * 0.7)).isCloseTo(301.0 / 1001, within(1e-12));
    assertThat(refused.byParabola()).isLessThan(0.3);
  }

  @Test
  void retreatsFromATrialThatIsNotFinite() {
    assertThat(new Backtrack(-1, 1, Double.NaN).byKink(Double.NaN)).isEqualTo(0.1);
    assertThat(new Backtrack(-1, 1, Double.POSITIVE_INFINITY).byKink(1)).isEqualTo(0.1);
  }
}
