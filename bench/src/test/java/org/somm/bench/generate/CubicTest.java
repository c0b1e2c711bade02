package org.somm.bench.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.problem.Evaluation;
import org.somm.problem.Problem;

class CubicTest {
  @Test
  void findsEveryKindOfMonomialOnce() {
    Model model = new Model();
    Variable x = model.scalar("x").start(2);
    Variable y = model.scalar("y");
    Variable z = model.scalar("z");
    model.maximize(x.pow(3).plus(x.times(y).times(z).times(0.3)).plus(y.times(y)).plus(7));
    model.requireEqual("first", x.times(x).times(z).plus(x.times(z).times(z).times(0.1)), 1);
    model.requireAtLeast("second", x.times(y).minus(z), 0);
    Problem problem = model.problem();

    // 1, z, y², xy, x³, xyz, x²z and xz².
    assertThat(Cubic.expand(problem).terms().costs()).hasSize(8);
    assertExpandsExactly(problem);
  }

  @Test
  void refusesAHigherDegree() {
    Model model = new Model();
    model.minimize(model.scalar("x").pow(4));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Cubic.expand(model.problem()))
        .withMessageContaining("degree at most 3");
  }

  /** Compares at a point far from those that the expansion looks at. */
  static void assertExpandsExactly(Problem problem) {
    Problem expanded = Cubic.expand(problem);
    double[] x = new Random(5).doubles(problem.variables(), -5, 5).toArray();
    Evaluation expected = problem.evaluate(x);
    Evaluation found = expanded.evaluate(x);
    assertThat(found.objective()).isCloseTo(expected.objective(), within(1e-10));
    assertThat(found.constraints()).containsExactly(expected.constraints(), within(1e-10));
    assertThat(expanded.start()).isEqualTo(problem.start());
    assertThat(expanded.maximizes()).isEqualTo(problem.maximizes());
  }
}
