package org.somm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.somm.model.Expression.constant;
import static org.somm.solver.Functions.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.somm.linalg.Vectors;
import org.somm.model.Model;
import org.somm.model.Variable;

/** What a solve returns, and says, when it ends short of a solution. */
class FailedRunTest {
  private final Model model = new Model();
  private final Variable x = model.vector("x", 2);

  private Result limitedTo(int iterations) {
    Result result = Solver.solve(model.problem(), options().iterationLimit(iterations).build());
    assertThat(result.status()).as(result.toString()).isEqualTo(Status.ITERATION_LIMIT);
    return result;
  }

  @Test
  void aFeasibleStartIsReturnedRatherThanAnIterateThatHasLeftTheConstraint() {
    x.start(new double[] {0.6, 0.8});
    model.minimize(x.get(0));
    model.requireEqual("circle", x.squaredNorm(), 1);
    List<Snapshot> snapshots = new ArrayList<>();
    Result result =
        Solver.solve(
            model.problem(), options().iterationLimit(2).snapshots(snapshots::add).build());

    assertThat(Math.abs(Vectors.norm(snapshots.get(1).point().x()) - 1)).isGreaterThan(1e-4);
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(Vectors.norm(result.solution().x())).isCloseTo(1, within(1e-8));
    assertThat(result.objective()).isEqualTo(result.solution().x()[0]);
    assertThat(result.message())
        .contains("feasible, but not near a solution", "wider limit")
        .doesNotContain("violated");
  }

  @Test
  void aRunThatIsStillFarNamesItsWorstConstraint() {
    x.start(new double[] {3, 100});
    model.minimize(x.sum());
    model.requireEqual("quartics", x.pow(4), 1);
    Result result = limitedTo(2);
    double violation = Math.pow(result.solution().x()[1], 4) - 1;
    assertThat(violation).isLessThan(0.9e8);
    assertThat(result.message())
        .contains("far from feasible", "quartics", "wider limit")
        .contains(String.format(Locale.ROOT, "is violated most, by %.1e", violation));
  }

  @Test
  void aRunThatIsCutJustShortIsNearASolution() {
    x.start(new double[] {0.1, 0.2});
    model.minimize(x.get(0));
    model.requireAtMost("ball", x.pow(4).sum(), 1);
    List<Iteration> iterations = new ArrayList<>();
    Solver.solve(model.problem(), options().listener(iterations::add).build());
    Result result = limitedTo(iterations.size() - 1);
    assertThat(result.solution().x()[0]).isCloseTo(-1, within(1e-3));
    assertThat(result.message()).contains("is near a solution", "wider limit");
  }

  @Test
  void disjointDiscsEndBetweenThemWithAdviceOnTheConstraint() {
    x.start(new double[] {5, 3});
    model.minimize(x.get(1));
    model.requireAtMost("left disc", x.squaredNorm(), 1);
    model.requireAtMost(
        "right disc", x.minus(constant(new double[] {4, 0})).squaredNorm().times(3), 3);
    Result result = Solver.solve(model.problem(), options().build());

    assertThat(result.status()).as(result.toString()).isEqualTo(Status.LOCALLY_INFEASIBLE);
    double[] end = result.solution().x();
    assertThat(end).containsExactly(new double[] {2, 0}, within(0.99));
    double left = Math.pow(Math.hypot(end[0], end[1]), 2) - 1;
    double right = 3 * (Math.pow(Math.hypot(end[0] - 4, end[1]), 2) - 1);
    String worst = left > right ? "left disc" : "right disc";
    assertThat(result.message())
        .contains("far from feasible", worst + " is violated most", "checking that constraint")
        .doesNotContain("wider limit");
  }
}
