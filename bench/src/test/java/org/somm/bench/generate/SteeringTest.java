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

  @Test
  void theDerivativesAndTheTermsAreExact() {
    Problem problem = Steering.generate(4, 3, 1).model().problem();
    assertThat(DerivativeChecker.check(problem)).isEmpty();
    CubicTest.assertExpandsExactly(problem);
  }
}
