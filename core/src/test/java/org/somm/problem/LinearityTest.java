package org.somm.problem;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.model.Model;
import org.somm.model.Variable;

class LinearityTest {
  private final Model model = new Model();
  private final Variable x = model.scalar("x");
  private final Variable y = model.scalar("y");

  private boolean[] linearAt(double... point) {
    model.minimize(x.times(y));
    return Linearity.of(new CheckedProblem(model.problem()), point);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 1", "-3, 0.7", "1e6, 1e6", "1e-9, -1e4"})
  void rowsAreToldApartWhateverThePoint(double atX, double atY) {
    model.requireAtLeast("difference", x.minus(y), 0);
    model.requireAtLeast("large offset", x.times(1e-3), -1e9);
    model.requireAtLeast("product", x.times(y), 0);
    model.requireAtLeast("balanced squares", x.times(x).minus(y.times(y)), 0);
    model.requireAtLeast("cube", y.pow(3), 0);
    model.requireAtLeast("slightly bent", y.plus(y.times(y).times(1e-5)), 0);
    assertThat(linearAt(atX, atY)).containsExactly(true, true, false, false, false, false);
  }

  @Test
  void aStepThatLeavesTheDomainIsTurnedOrShortened() {
    model.requireAtLeast("sum", x.plus(y), 0);
    model.requireAtLeast("narrow", x.times(x).negated().plus(1e-6).log(), -20);
    assertThat(linearAt(0, 0)).containsExactly(true, false);
  }

  @Test
  void noRowCountsAsLinearIfEveryStepLeavesTheDomain() {
    model.requireAtLeast("sum", x.plus(y), 0);
    model.requireAtLeast("narrow", x.times(x).negated().plus(1e-30).log(), -90);
    assertThat(linearAt(0, 0)).containsExactly(false, false);
  }
}
