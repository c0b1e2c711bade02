package org.somm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.somm.model.Expression.column;
import static org.somm.model.Expression.constant;
import static org.somm.model.Expression.identity;
import static org.somm.model.Expression.row;
import static org.somm.model.Expression.zeros;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.somm.linalg.Vectors;
import org.somm.model.Expression;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.solver.Options.Update;

/** The multiplier method by itself, on nonconvex problems from their natural starts. */
class ColdStartTest {
  private static Result solve(Model model, Update update) {
    Result result =
        Solver.solve(
            model.problem(),
            Functions.options().opening(Options.Opening.NONE).update(update).build());
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    return result;
  }

  private static double[][] diagonal(int order, double value) {
    double[][] matrix = new double[order][order];
    for (int i = 0; i < order; i++) {
      matrix[i][i] = value;
    }
    return matrix;
  }

  @ParameterizedTest
  @EnumSource(names = {"FIRST_ORDER", "SECOND_ORDER"})
  void anObjectiveThatOutgrowsEveryPenaltyDoesNotDrawTheIteratesAway(Update update) {
    Model model = new Model();
    Variable x = model.scalar("x").start(0.01).upper(2);
    model.minimize(x.pow(5).plus(x).negated());
    assertThat(solve(model, update).objective()).isCloseTo(-34, within(1e-5));
  }

  /** M is a tridiagonal matrix of ones, whose extreme eigenvalues are ±2·cos(π/(order + 1)). */
  @ParameterizedTest(name = "objective times {0}")
  @ValueSource(doubles = {0.01, 1, 100})
  void findsTheLeastEigenvalueOverASquareInAnyUnits(double unit) {
    int order = 12;
    double[][] m = new double[order][order];
    for (int i = 1; i < order; i++) {
      m[i][i - 1] = unit;
      m[i - 1][i] = unit;
    }
    Model model = new Model();
    Variable q = model.vector("q", 2).start(0.1).lower(-1).upper(1);
    Variable x = model.symmetric("X", order).start(diagonal(order, 1.0 / order));
    model.minimize(q.get(0).times(q.get(1)).times(x.dot(constant(m))));
    model.requireEqual("trace", x.trace(), 1);
    model.requirePsd("X", x);
    assertThat(solve(model, Update.SECOND_ORDER).objective() / unit)
        .isCloseTo(-2 * Math.cos(Math.PI / (order + 1)), within(1e-5));
  }

  @Test
  void leavesAStartWhereNeitherFunctionHasASlope() {
    Model model = new Model();
    Variable x = model.vector("x", 3);
    model.minimize(x.hadamard(x).dot(constant(new double[] {3, 2, 5})));
    model.requireEqual("sphere", x.squaredNorm(), 1);
    assertThat(solve(model, Update.SECOND_ORDER).objective()).isCloseTo(2, within(1e-6));
  }

  /** The nearest correlation matrix of rank 5, whose value the interior opening confirms. */
  @Test
  void curvedEqualitiesLowerAPenaltyThatMakesTheStepsCreep() {
    int order = 40;
    double[][] target = new double[order][order];
    double[][] start = new double[order][];
    Random random = new Random(1);
    for (int i = 0; i < order; i++) {
      start[i] = new double[5];
      Arrays.setAll(start[i], k -> 0.4 * random.nextGaussian());
      for (int j = 0; j < order; j++) {
        target[i][j] = 0.5 + 0.5 * Math.exp(-0.05 * Math.abs(i - j));
      }
    }
    Model model = new Model();
    Variable x = model.matrix("X", order, 5).start(start);
    Expression correlation = x.times(x.transposed());
    model.minimize(correlation.minus(constant(target)).squaredNorm());
    model.requireEqual("unit", correlation.diagonal(), 1);
    List<Double> penalties = new ArrayList<>();
    Result result =
        Solver.solve(
            model.problem(),
            Functions.options()
                .opening(Options.Opening.NONE)
                .snapshots(snapshot -> penalties.add(snapshot.parameter()))
                .build());
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(0.8630442, within(1e-6));
    assertThat(penalties).anyMatch(penalty -> penalty < penalties.get(0));
  }

  /** Decentralised LQ control of masses on springs, from F = 0 and P = I. */
  private record Chain(Model model, Expression lyapunov) {
    static Chain of(int masses, double damping) {
      double[] springs = new Random(1).doubles(masses + 1, 0.5, 2).toArray();
      double[][] stiffness = new double[masses][masses];
      for (int i = 0; i < masses; i++) {
        stiffness[i][i] = -springs[i] - springs[i + 1];
        if (i > 0) {
          stiffness[i][i - 1] = springs[i];
          stiffness[i - 1][i] = springs[i];
        }
      }
      Model model = new Model();
      Expression gain =
          row(model.vector("kp", masses).asDiagonal(), model.vector("kd", masses).asDiagonal());
      Variable p = model.symmetric("P", 2 * masses).start(diagonal(2 * masses, 1));
      Expression loop =
          column(
              row(zeros(masses, masses), identity(masses)),
              row(constant(stiffness), identity(masses).times(-damping)).plus(gain));
      Expression half = p.times(loop);
      Expression lyapunov =
          half.plus(half.transposed())
              .plus(identity(2 * masses))
              .plus(gain.transposed().times(gain));
      model.minimize(p.trace());
      model.requirePsd("Lyapunov", lyapunov.negated());
      model.requirePsd("P", p);
      return new Chain(model, lyapunov);
    }
  }

  @ParameterizedTest(name = "damping {0}")
  @ValueSource(doubles = {0.1, -0.2})
  void solvesTheLyapunovEquationOfAStableOrUnstableChain(double damping) {
    Chain chain = Chain.of(5, damping);
    Result result = solve(chain.model(), Update.SECOND_ORDER);
    double[][] residual = chain.model().values(result.solution()).matrix(chain.lyapunov());
    assertThat(Arrays.stream(residual).mapToDouble(Vectors::maxAbs)).allMatch(e -> e < 1e-6);
  }

  @Test
  void theSecondOrderUpdateHalvesTheNewtonSystems() {
    Model model = Chain.of(20, 0.1).model();
    Result second = solve(model, Update.SECOND_ORDER);
    Result first = solve(model, Update.FIRST_ORDER);
    assertThat(second.objective()).isCloseTo(first.objective(), within(1e-4));
    assertThat(2 * second.counts().newton()).isLessThanOrEqualTo(first.counts().newton());
  }
}
