package org.somm.solver.multiplier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.somm.model.Expression.identity;

import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.problem.Problem;
import org.somm.solver.Options;
import org.somm.solver.state.Context;
import org.somm.solver.state.Monitor;

class SubproblemTest {
  private static final double DIFFERENCE = 1e-6;

  private static Context context() {
    Model model = new Model();
    Variable x = model.symmetric("X", 3);
    model.minimize(x.minus(1).squaredNorm());
    model.requirePsd("contraction", identity(3).minus(x.times(x)));
    model.requireEqual("trace", x.trace(), 0.5);
    model.requireAtMost("diagonal", x.diagonal(), 0.2);
    Problem problem = model.problem();
    Options options = Options.defaults();
    Backend backend = Backends.open("java", 1);
    return new Context(
        problem,
        UnaryOperator.identity(),
        point -> {},
        options,
        backend,
        new Monitor(problem, options, backend, System.nanoTime()));
  }

  @ParameterizedTest(name = "stiffness {0}")
  @ValueSource(doubles = {0, 2, 10})
  void theNewtonStepDescendsTheMeritAtTheSlopesClaimed(double ratio) {
    Context context = context();
    Evaluator evaluator = new Evaluator(context, false);
    Random random = new Random(1);
    double[] x = random.doubles(6, -1, 1).toArray();
    Augmented point = evaluator.at(x, context.vector(random.doubles(10, -1, 1).toArray()), 3);
    Subproblem problem = new Subproblem(context.vector(random.doubles(10, -1, 1).toArray()), ratio);
    RegularisedStep.Attempt newton =
        RegularisedStep.attempt(context, point, problem.defect(point), problem.rho(point), 1, 0);
    Step step = newton.step();
    assertThat(newton.definite()).isTrue();
    assertThat(problem.slope(point, step)).isNegative();
    for (double length : new double[] {0, 0.7}) {
      double difference =
          problem.merit(evaluator.along(point, step, length + DIFFERENCE))
              - problem.merit(evaluator.along(point, step, length - DIFFERENCE));
      double claimed =
          length == 0
              ? problem.slope(point, step)
              : problem.slopeAt(evaluator.along(point, step, length), step, context.projection());
      assertThat(claimed).isCloseTo(difference / (2 * DIFFERENCE), withinPercentage(1e-3));
    }
  }
}
