package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.somm.model.Expression.identity;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.model.Model;
import org.somm.model.Variable;

class MarginsTest {
  private static double[] relaxed(Fixture at, List<Margin> margins, double share) {
    double[] values = at.g.clone();
    margins.forEach(margin -> margin.add(share * margin.first(), at.g, values));
    return values;
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 1", "0, 2, 2", "1, 1, 2"})
  void partneredMarginsBringTheConeWellInsideButNotFarBeyond(int before, int after, int count) {
    Fixture at = new Fixture(Fixture.lyapunov(before, after));
    Structure.Curved block = at.structure.curved.get(0);
    assertThat(at.slacks.violated(at.g)).containsExactly(block);
    List<Margin> margins = at.margins(List.of(block), 0.1);

    assertThat(margins).hasSize(count);
    assertThat(margins.get(0).source()).contains(at.structure.curved.get(1).from());
    assertThat(Fixture.leastEigenvalue(block, relaxed(at, margins, 1))).isGreaterThan(0.01);
    assertThat(Fixture.leastEigenvalue(block, relaxed(at, margins, 0.05))).isNegative();
    Margin last = margins.get(count - 1);
    assertThat(margins.get(0).weight() * margins.get(0).first())
        .isCloseTo(last.weight() * last.first(), withinPercentage(1e-10));
  }

  @Test
  void withoutASatisfiedPartnerTheMarginIsTheIdentity() {
    Model model = new Model();
    Variable p = model.symmetric("P", 2).start(new double[][] {{-3, 0}, {0, 1}});
    model.minimize(p.trace());
    model.requirePsd("contraction", identity(2).minus(p.times(p)));
    model.requirePsd("P", p);
    Fixture at = new Fixture(model);
    List<Margin> margins = at.margins(at.slacks.violated(at.g), 0.1);

    assertThat(margins).hasSize(2);
    double[] depths = {8, 3};
    for (int b = 0; b < 2; b++) {
      assertThat(margins.get(b).constant()).containsExactly(1, 0, 1);
      assertThat(margins.get(b).source()).containsOnly(-1);
      assertThat(margins.get(b).first()).isStrictlyBetween(depths[b], 10 * depths[b]);
    }
  }

  @Test
  void aConeThatHoldsGetsTheLeastMargin() {
    Fixture at = new Fixture(Fixture.lyapunov(0, 0));
    List<Margin> margins = at.margins(List.of(at.structure.curved.get(1)), 0.25);
    assertThat(margins.get(0).first()).isCloseTo(0.25, within(1e-6));
  }
}
