package org.somm.bench.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.linalg.Packed;
import org.somm.linalg.dense.Dense;
import org.somm.linalg.dense.RealSchur;
import org.somm.problem.Constraint;
import org.somm.problem.DerivativeChecker;
import org.somm.problem.Evaluation;
import org.somm.problem.Problem;
import org.somm.solver.Options;
import org.somm.solver.Result;
import org.somm.solver.Solver;
import org.somm.solver.Status;

class SteeringTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "3, 2", "4, 20"})
  void aSimulatedLoopIsStrictlyFeasibleAtItsCost(int states, int steps) {
    Steering steering = Steering.generate(states, steps, 3);
    Dense gain = steering.feasibleGain();
    Dense loop = steering.dynamics().plus(steering.input().times(gain));
    Dense covariance = Dense.identity(states);
    DoubleStream.Builder x = DoubleStream.builder();
    double cost = 0;
    for (int step = 0; step < steps; step++) {
      cost += gain.times(covariance).times(gain.transposed()).trace();
      covariance = loop.times(covariance).times(loop.transposed()).shifted(Steering.NOISE);
      cost += 0.01 * covariance.trace();
      Arrays.stream(gain.transposed().toRows()).flatMapToDouble(Arrays::stream).forEach(x);
      Arrays.stream(covariance.packed()).forEach(x);
    }
    Problem problem = steering.model().problem();
    Evaluation at = problem.evaluate(x.build().toArray());

    assertThat(at.objective()).isCloseTo(cost, withinPercentage(1e-9));
    int[] offsets = Constraint.offsets(problem.constraints());
    assertThat(problem.constraints()).hasSize(2 * steps + 1);
    for (int b = 0; b < problem.constraints().size(); b++) {
      double[] g = Arrays.copyOfRange(at.constraints(), offsets[b], offsets[b + 1]);
      if (problem.constraints().get(b).kind() == Constraint.Kind.ZERO) {
        assertThat(g).containsExactly(new double[Packed.length(states)], within(1e-12));
      } else {
        Dense negated =
            Dense.of(
                states, states, (i, j) -> -g[Packed.index(states, i, j)] / Packed.weight(i, j));
        assertThat(new RealSchur(negated).abscissa()).isNegative();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 6, 2, false", "4, 20, 3, false", "1, 4, 1, true", "2, 30, 2, false"})
  void theSolvedGainsKeepTheBoundsAtTheCostReported(
      int states, int steps, long seed, boolean binds) {
    Steering steering = Steering.generate(states, steps, seed);
    Problem problem = steering.model().problem();
    Result result = Solver.solve(problem, Options.builder().tolerance(1e-8).threads(1).build());
    assertThat(result.status()).as(result.toString()).isEqualTo(Status.OPTIMAL);

    int inputs = steering.input().columns();
    double[] x = result.solution().x();
    // Where every covariance is zero, each matrix inequality shows its bound.
    double[] bounds = problem.evaluate(new double[x.length]).constraints();
    int[] offsets = Constraint.offsets(problem.constraints());
    Dense covariance = Dense.identity(states);
    double cost = 0;
    for (int step = 0; step < steps; step++) {
      int first = step * (inputs * states + Packed.length(states));
      Dense gain = Dense.of(inputs, states, (i, j) -> x[first + j * inputs + i]);
      Dense loop = steering.dynamics().plus(steering.input().times(gain));
      cost += gain.times(covariance).dot(gain);
      covariance = loop.times(covariance).outer(loop).shifted(Steering.NOISE);
      cost += 0.01 * covariance.trace();
      assertThat(covariance.spectralNorm()).isLessThan(bounds[offsets[2 * step + 1]] + 1e-6);
    }
    assertThat(result.objective()).isCloseTo(cost, withinPercentage(1e-4));
    double target = bounds[offsets[2 * steps]];
    if (binds) {
      assertThat(covariance.spectralNorm()).isCloseTo(target, within(1e-6));
      assertThat(cost).isGreaterThan(costWithoutBounds(steering));
    } else {
      assertThat(covariance.spectralNorm()).isLessThan(target);
      assertThat(cost).isCloseTo(costWithoutBounds(steering), withinPercentage(1e-4));
    }
  }

  /** Returns the least cost of the regulator over the horizon, by Riccati's recursion. */
  private static double costWithoutBounds(Steering steering) {
    Dense a = steering.dynamics();
    Dense b = steering.input();
    Dense value = Dense.zero(a.rows(), a.rows());
    double noise = 0;
    for (int step = 0; step < steering.steps(); step++) {
      Dense weight = value.shifted(0.01);
      noise += Steering.NOISE * weight.trace();
      Dense cross = b.inner(weight).times(a);
      Dense saved = cross.inner(b.inner(weight).times(b).shifted(1).solve(cross));
      value = a.inner(weight).times(a).plus(-1, saved);
    }
    return value.trace() + noise;
  }

  @Test
  void theDerivativesAndTheTermsAreExact() {
    Problem problem = Steering.generate(4, 3, 1).model().problem();
    assertThat(DerivativeChecker.check(problem)).isEmpty();
    CubicTest.assertExpandsExactly(problem);
  }
}
