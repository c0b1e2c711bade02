package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.somm.model.Expression.column;
import static org.somm.model.Expression.identity;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.problem.DerivativeChecker;
import org.somm.problem.Evaluation;
import org.somm.problem.Linearity;
import org.somm.problem.Solution;

class RelaxationTest {
  private static final double UNIT = 0.7;

  private final Fixture at = new Fixture(model());
  private final List<Margin> margins = at.margins(at.slacks.violated(at.g), 0.1);
  private final int[] elastic = {at.structure.equalities[0], at.structure.inequalities[0]};

  private static Model model() {
    Model model = Fixture.lyapunov(1, 1);
    Variable u = model.scalar("u").start(0.5);
    Variable v = model.scalar("v").start(-1);
    model.requireEqual("equality", u.times(v).plus(u.sin()), 2);
    model.requireAtLeast("inequality", v.exp(), 3);
    model.requireSecondOrder("cone", v, column(u, u.times(v)));
    // A partner that is nonlinear gives the margin a curvature of its own.
    Variable q = model.symmetric("Q", 2).start(new double[][] {{1, 0.2}, {0.2, 2}});
    model.requirePsd("violated", q.times(u).minus(identity(2).times(4)));
    model.requirePsd("square", q.times(q));
    return model;
  }

  private Relaxation relaxation(boolean keepsObjective) {
    Relaxation relaxation = new Relaxation(at.problem, elastic, UNIT, margins, keepsObjective);
    relaxation.setPrice(3);
    return relaxation;
  }

  private Solution start(Relaxation relaxation) {
    return relaxation.extend(at.x, at.slacks.first(at.g, at.bounds));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theDerivativesAreExact(boolean keepsObjective) {
    assertThat(margins.stream().map(m -> Arrays.stream(m.source()).anyMatch(i -> i >= 0)))
        .as("which margins have a partner")
        .containsExactly(true, false, false, true);
    Relaxation relaxation = relaxation(keepsObjective);
    double[] z = new Random(1).doubles(relaxation.variables(), 0.2, 1.5).toArray();
    assertThat(DerivativeChecker.check(relaxation, z)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theObjectiveIsThePricedViolationWithOrWithoutTheOriginal(boolean keepsObjective) {
    Relaxation relaxation = relaxation(keepsObjective);
    Solution start = start(relaxation);
    double violation = margins.stream().mapToDouble(m -> m.weight() * m.first()).sum();
    for (int i : elastic) {
      violation += Math.pow(start.slack()[i] - at.g[i], 2) / (2 * UNIT);
    }
    Evaluation before = relaxation.evaluate(start.x());
    relaxation.setPrice(5);

    double own = keepsObjective ? at.at.objective() : 0;
    assertThat(before.objective()).isCloseTo(own + 3 * violation, withinPercentage(1e-10));
    assertThat(relaxation.evaluate(start.x()).objective())
        .isCloseTo(own + 5 * violation, withinPercentage(1e-10));
  }

  @Test
  void theExtendedStartIsStrictlyFeasibleAndRestrictsToTheOriginal() {
    Relaxation relaxation = relaxation(false);
    Solution start = start(relaxation);
    Slacks slacks = new Slacks(relaxation.structure(at.structure), at.backend);
    Iterate point = slacks.settle(start.x(), relaxation.evaluate(start.x()), start.slack(), 0);
    assertThat(point.violation()).isLessThan(1e-13);

    Solution back = relaxation.restrict(start);
    assertThat(back.x()).containsExactly(at.x);
    assertThat(back.slack()).hasSameSizeAs(at.g);
  }

  @Test
  void withoutGivingWayTheConstraintsAreTheOriginalOnes() {
    Relaxation relaxation = relaxation(true);
    assertThat(relaxation.evaluate(Arrays.copyOf(at.x, relaxation.variables())).constraints())
        .containsExactly(Arrays.copyOf(at.g, at.g.length + margins.size()), within(0.0));
  }

  @Test
  void theStructureKnowsWhichRowsAreStillLinear() {
    Relaxation relaxation = relaxation(true);
    assertThat(relaxation.structure(at.structure).linear)
        .containsExactly(Linearity.of(relaxation, start(relaxation).x()));
  }
}
