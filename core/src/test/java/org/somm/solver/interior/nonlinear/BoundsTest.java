package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.somm.model.Model;
import org.somm.model.Variable;

class BoundsTest {
  private final Model model = new Model();
  private final Variable x = model.scalar("x").start(0.5);
  private final Variable y = model.scalar("y").start(7);

  private Bounds bounds() {
    model.minimize(x.times(y));
    return new Fixture(model).bounds;
  }

  @Test
  void onlyLinearInequalitiesInOneVariableAreBounds() {
    model.requireAtLeast("bound", x.times(-2), -6);
    model.requireAtLeast("sum", x.plus(y), 100);
    model.requireAtLeast("square", y.times(y), 100);
    model.requireEqual("equality", y, 100);
    Bounds bounds = bounds();
    assertThat(IntStream.range(0, 4).filter(bounds::includes).toArray()).containsExactly(0);
    assertThat(bounds.inside(new double[] {0.5, 7})).containsExactly(0.5, 7);
  }

  @ParameterizedTest
  @CsvSource({"-50, 1, 1.2", "1, 1, 1.2", "2, 1.999, 2.001", "3, 2.7, 3", "1e9, 2.7, 3"})
  void aPointMovesJustInsideTheTightestBounds(double from, double above, double below) {
    model.requireAtLeast("lower", x.times(4), 4);
    model.requireAtLeast("looser lower", x, -1);
    model.requireAtLeast("upper", x.times(-2), -6);
    model.requireAtMost("looser upper", x, 10);
    double[] start = {from, 7};
    assertThat(bounds().inside(start)[0]).isStrictlyBetween(above, below);
    assertThat(start).containsExactly(from, 7);
  }

  @Test
  void aNarrowRangeAndALargeBoundAreBothLeftStrictly() {
    model.requireAtLeast("lower", x, 5);
    model.requireAtMost("upper", x, 5 + 1e-9);
    model.requireAtLeast("large", y, 1e18);
    double[] moved = bounds().inside(new double[2]);
    assertThat(moved[0]).isStrictlyBetween(5.0, 5 + 1e-9);
    assertThat(moved[1]).isStrictlyBetween(1e18, 2e18);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 1})
  void boundsThatLeaveNoRoomMoveNothing(double upper) {
    model.requireAtLeast("lower", x, 2);
    model.requireAtMost("upper", x, upper);
    assertThat(bounds().inside(new double[] {0.5, 7})).containsExactly(0.5, 7);
  }
}
