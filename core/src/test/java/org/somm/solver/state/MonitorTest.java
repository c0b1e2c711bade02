package org.somm.solver.state;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.somm.linalg.dense.Backends;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.problem.Solution;
import org.somm.solver.Options;
import org.somm.solver.Result;
import org.somm.solver.Status;

/** Which point a failed solve returns, when it minimises x on the unit circle. */
class MonitorTest {
  private final Monitor monitor = monitor();

  private static Monitor monitor() {
    Model model = new Model();
    Variable x = model.vector("x", 2);
    model.minimize(x.get(0));
    model.requireEqual("circle", x.squaredNorm(), 1);
    return new Monitor(
        model.problem(), Options.defaults(), Backends.open("java", 1), System.nanoTime());
  }

  private static Solution point(double x, double y, double multiplier) {
    return new Solution(new double[] {x, y}, new double[1], new double[] {multiplier});
  }

  private Result after(Solution... points) {
    for (Solution point : points) {
      monitor.consider(point, false);
    }
    return monitor.result(new Outcome(Status.INACCURATE, "stalled", null), points[0]);
  }

  @Test
  void theFeasiblePointOfLeastObjectiveBeatsOneOfSmallerResidual() {
    Result result =
        after(point(0, 1, 0), point(-0.6, 0.8, 50), point(-1.1, 0, -0.45), point(0.6, 0.8, 0));
    assertThat(result.solution().x()).containsExactly(-0.6, 0.8);
    assertThat(result.objective()).isEqualTo(-0.6);
    assertThat(result.message()).startsWith("stalled. The point returned is feasible");
  }

  @Test
  void withoutAFeasiblePointTheNearestIsReturned() {
    Result result = after(point(-1.2, 0, -0.4), point(0, 1.1, 50), point(3, 0, 0));
    assertThat(result.solution().x()).containsExactly(0, 1.1);
    assertThat(result.message()).contains("circle is violated most, by 2.1e-01");
    assertThat(monitor.sawFeasiblePoint()).isFalse();
  }

  @Test
  void aPointNearASolutionBeatsOneThatIsOnlyNearerToFeasible() {
    Result result = after(point(0, 1 + 1e-7, 0), point(-1 - 1e-6, 0, -0.5));
    assertThat(result.solution().x()).containsExactly(-1 - 1e-6, 0);
    assertThat(result.message()).contains("is near a solution");
  }

  @Test
  void aStartThatSawAFeasiblePointBeatsOneWithASmallerResidual() {
    monitor.consider(point(0, 1, 50), false);
    Monitor other = monitor();
    other.consider(point(-1.01, 0, -0.5), false);
    assertThat(other.bestResidual()).isLessThan(monitor.bestResidual());
    assertThat(monitor.isBetterThan(other)).isTrue();
    assertThat(other.isBetterThan(monitor)).isFalse();
  }
}
