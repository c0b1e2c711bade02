package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.solver.interior.nonlinear.Filter.Measures;

class FlightWatchTest {

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "whole steps that buy the objective with the violation, 1, 1, 1, 10, true",
    "a violation that falls, 1, 1, 0.2, 10, false",
    "an objective that stays, 1, 1, 1, 0.01, false",
    "steps too short to remove the violation, 0.01, 1, 1, 10, false",
    "a descent through feasible points, 1, 1e-9, 1, 10, false"
  })
  void onlyADescentThatKeepsItsViolationIsAFlight(
      String name, double length, double violation, double left, double fall, boolean flees) {
    FlightWatch watch = new FlightWatch(new Measures(violation, 1, 0));
    boolean fled = false;
    for (int k = 1; k <= 20; k++) {
      fled |= watch.after(length, new Measures(violation * Math.pow(left, k), 1 - k * fall, 0));
    }
    assertThat(fled).isEqualTo(flees);
  }
}
