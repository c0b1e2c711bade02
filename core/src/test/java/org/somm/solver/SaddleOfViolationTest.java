package org.somm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.somm.model.Expression.column;
import static org.somm.model.Expression.constant;
import static org.somm.model.Expression.row;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.model.Expression;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.problem.Solution;

/** Points at which the violation is stationary, although the problem is feasible. */
class SaddleOfViolationTest {
  private final Model model = new Model();

  private void assertSolvedAt(double objective) {
    Result result = Solver.solve(model.problem(), Functions.options().build());
    assertThat(result.status()).as(result.toString()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(objective, withinPercentage(1e-4));
  }

  @Test
  void aShallowSaddleOfAnEqualityIsLeft() {
    Variable x = model.vector("x", 2);
    model.minimize(x.squaredNorm());
    model.requireEqual("product", x.get(0).times(x.get(1)).times(0.01), 1);
    assertSolvedAt(200);
  }

  @Test
  void aSaddleWithoutCurvatureIsLeft() {
    Variable x = model.vector("x", 3);
    model.minimize(x.squaredNorm());
    model.requireEqual("product", x.get(0).times(x.get(1)).times(x.get(2)), 1);
    assertSolvedAt(3);
  }

  @ParameterizedTest
  @CsvSource({"1, 1e-6, 2e6", "1e8, 1, 2e8"})
  void anObjectiveThatOutweighsAMatrixInequalityDoesNotHoldItsSaddle(
      double weight, double factor, double objective) {
    Variable x = model.vector("x", 2);
    model.minimize(x.squaredNorm().times(weight));
    Expression product = x.get(0).times(x.get(1)).times(factor);
    model.requirePsd("hyperbola", column(row(product, constant(1)), row(constant(1), product)));
    assertSolvedAt(objective);
  }

  @Test
  void aResumedRunKeepsTheFeasiblePointOfItsCheckpoint() {
    Variable x = model.scalar("x");
    model.minimize(x.pow(2));
    model.requireAtMost("cubic", x.pow(3).minus(x.times(3)).plus(3), 0);
    // The violation has a local minimum at 1, and the feasible set ends near −2.1.
    Solution stuck = new Solution(new double[] {1.2}, new double[] {0.1}, new double[] {1});
    Solution feasible = new Solution(new double[] {-3}, new double[] {15}, new double[] {0});
    Snapshot snapshot =
        new Snapshot(
            Snapshot.Stage.NONLINEAR_INTERIOR,
            stuck,
            0.1,
            feasible,
            new Counts(5, 0, 0, 0, 0),
            5,
            1);
    Result result = Solver.solve(model.problem(), Functions.options().resume(snapshot).build());
    assertThat(result.status()).isNotEqualTo(Status.LOCALLY_INFEASIBLE);
    assertThat(result.solution().x()[0]).isLessThan(-2.1);
  }
}
