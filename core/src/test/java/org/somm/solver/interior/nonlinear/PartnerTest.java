package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.linalg.Packed;
import org.somm.linalg.SparseMatrix;
import org.somm.model.Expression;
import org.somm.model.Model;
import org.somm.model.Variable;

class PartnerTest {
  private static Partner partnerOfFirst(Fixture at) {
    List<Structure.Curved> cones = at.structure.curved;
    SparseMatrix jacobian = SparseMatrix.of(at.at.jacobian());
    return Partner.of(
        cones.get(0), cones.subList(1, cones.size()), jacobian, jacobian.transposed());
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0, 2", "1, 1", "2, 0"})
  void theLyapunovMatrixIsFoundWhereItLiesAmongOtherCones(int before, int after) {
    Model model = Fixture.lyapunov(before, after);
    model.requirePsd("unrelated", model.symmetric("Q", 3));
    Fixture at = new Fixture(model);
    assertThat(partnerOfFirst(at)).isEqualTo(new Partner(at.structure.curved.get(1), 3, before));
  }

  @Test
  void conesThatAreUnrelatedLargerOrNotMatricesAreNoPartners() {
    Model model = new Model();
    Variable p = model.symmetric("P", 3).start(1);
    Expression corner = p.slice(0, 2, 0, 2);
    model.minimize(p.trace());
    model.requirePsd("violated", corner.times(corner).negated());
    model.requirePsd("larger", p);
    model.requirePsd("unrelated", model.symmetric("Q", 2));
    model.requireSecondOrder("not a matrix", p.get(0, 0), p.diagonal());
    assertThat(partnerOfFirst(new Fixture(model))).isNull();
  }

  @Test
  void aSmallerConeWhoseVariablesAreSpreadOverTheMatrixIsNoPartner() {
    Model model = new Model();
    Variable p = model.symmetric("P", 2).start(1);
    model.minimize(p.trace());
    model.requirePsd("violated", Expression.ones(4, 4).times(p.squaredNorm()).negated());
    model.requirePsd("P", p);
    assertThat(partnerOfFirst(new Fixture(model))).isNull();
  }

  @Test
  void theMarginIsThePartnerInTheUnitsOfTheViolatedCone() {
    Fixture at = new Fixture(Fixture.lyapunov(1, 1));
    double[] units = new Random(1).doubles(at.g.length, 0.1, 10).toArray();
    double[] scaled = new double[units.length];
    Arrays.setAll(scaled, i -> units[i] * at.g[i]);
    double[] direction = new double[units.length];
    partnerOfFirst(at).marginOf(at.structure.curved.get(0), units).add(1, scaled, direction);
    Arrays.setAll(direction, i -> direction[i] / units[i]);
    double[][] expected = {
      {0, 0, 0, 0, 0}, {0, 2, 1, 0, 0}, {0, 1, 3, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 0, 0, 0}
    };
    assertThat(direction)
        .containsExactly(Arrays.copyOf(Packed.pack(expected), units.length), within(1e-13));
  }
}
