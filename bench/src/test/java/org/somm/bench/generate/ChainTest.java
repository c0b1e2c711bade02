package org.somm.bench.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.applications.Plant;
import org.somm.bench.check.QuadraticCost;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Dense;
import org.somm.linalg.dense.RealSchur;
import org.somm.problem.DerivativeChecker;
import org.somm.problem.Evaluation;
import org.somm.problem.Problem;
import org.somm.solver.Options;
import org.somm.solver.Result;
import org.somm.solver.Solver;
import org.somm.solver.Status;

class ChainTest {
  private static final int MASSES = 3;
  private static final int ORDER = 2 * MASSES;
  private static final Dense INPUT = Dense.zero(MASSES, MASSES).above(Dense.identity(MASSES));

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 1", "true, 2"})
  void theSolutionIsALocalMinimumOfTheLyapunovCost(boolean unstable, long seed) {
    Chain chain = Chain.generate(MASSES, unstable, seed);
    Problem problem = Cubic.expand(chain.model().problem());
    Result result = Solver.solve(problem, Options.builder().tolerance(1e-7).threads(1).build());

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    double[] x = result.solution().x();
    assertThat(new RealSchur(dynamics(chain).plus(INPUT.times(gain(x)))).abscissa()).isNegative();
    double cost = cost(chain, x);
    assertThat(result.objective()).isCloseTo(cost, withinPercentage(1e-3));
    for (int j = 0; j < ORDER; j++) {
      for (double step : new double[] {-0.01, 0.01}) {
        double[] moved = x.clone();
        moved[j] += step;
        assertThat(cost(chain, moved)).isGreaterThan(cost);
      }
    }
  }

  @Test
  void anUnstableChainIsFeasibleWithDampers() {
    Chain chain = Chain.generate(MASSES, true, 2);
    assertThat(new RealSchur(dynamics(chain)).abscissa()).isPositive();
    double[] gains = {0.1, -0.2, 0.1, -1, -2, -3};
    Dense f = gain(gains);
    RealSchur loop = new RealSchur(dynamics(chain).plus(INPUT.times(f)));
    Dense weight = loop.basis().inner(f.inner(f).shifted(1)).times(loop.basis());
    Dense p = loop.inverseBasis().inner(loop.observability(weight)).times(loop.inverseBasis());
    double[] x = DoubleStream.concat(Arrays.stream(gains), Arrays.stream(p.packed())).toArray();
    Problem problem = chain.model().problem();
    Evaluation at = problem.evaluate(x);

    int length = p.packed().length;
    assertThat(Arrays.copyOf(at.constraints(), length))
        .containsExactly(new double[length], within(1e-10));
    assertThat(Arrays.copyOfRange(at.constraints(), length, 2 * length))
        .containsExactly(p.packed(), within(1e-10));
    assertThat(at.objective()).isCloseTo(cost(chain, gains), withinPercentage(1e-8));
    assertThat(DerivativeChecker.check(problem)).isEmpty();
    CubicTest.assertExpandsExactly(problem);
  }

  @Test
  void startsWithoutFeedbackAndHasSparseDerivatives() {
    Problem problem = Chain.generate(30, false, 1).model().problem();
    assertThat(problem.variables()).isEqualTo(60 + 60 * 61 / 2);
    Evaluation start = problem.evaluate(problem.start());
    assertThat(Arrays.copyOf(problem.start(), 60)).containsOnly(0);
    assertThat(start.constraints()).endsWith(Dense.identity(60).packed());
    SparseMatrix hessian = (SparseMatrix) start.hessian(start.constraints());
    assertThat(((SparseMatrix) start.jacobian()).entries()).isLessThan(12 * problem.variables());
    assertThat(hessian.entries()).isLessThan(5 * problem.variables());
  }

  private static double cost(Chain chain, double[] x) {
    Plant plant =
        Plant.of(dynamics(chain).toRows(), INPUT.toRows(), Dense.identity(ORDER).toRows());
    return QuadraticCost.of(plant, gain(x).toRows());
  }

  private static Dense dynamics(Chain chain) {
    return Dense.of(ORDER, ORDER, chain.dynamics()::get);
  }

  private static Dense gain(double[] x) {
    return Dense.of(MASSES, ORDER, (mass, state) -> state % MASSES == mass ? x[state] : 0);
  }
}
