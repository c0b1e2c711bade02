package org.somm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.somm.solver.Functions.block;
import static org.somm.solver.Functions.rows;
import static org.somm.solver.Functions.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.problem.Constraint.Kind;
import org.somm.problem.Problem;
import org.somm.solver.Options.Update;
import org.somm.solver.multiplier.Augmented;
import org.somm.solver.multiplier.InnerSolver;
import org.somm.solver.multiplier.MultiplierMethod;
import org.somm.solver.multiplier.RegularisedStep;
import org.somm.solver.multiplier.SplitStep;
import org.somm.solver.multiplier.Step;
import org.somm.solver.multiplier.UnregularisedStep;
import org.somm.solver.newton.SplitSolver;
import org.somm.solver.state.Context;

class MultiplierUpdateTest {
  /** Section 7 of the paper: minimise ½(x₁ − 1)² + ½(x₂ − 2)² subject to x₁ = 0 and x₂ ≥ 0. */
  private static final Problem PAPER =
      new Functions(
          vector(0, 0),
          List.of(block(Kind.ZERO, 1), block(Kind.NONNEGATIVE, 1)),
          x ->
              new Functions.At(
                  (Math.pow(x[0] - 1, 2) + Math.pow(x[1] - 2, 2)) / 2,
                  vector(x[0] - 1, x[1] - 2),
                  x,
                  rows(vector(1, 0), vector(0, 1)),
                  y -> rows(vector(1, 0), vector(0, 1))));

  private static final double PENALTY = 1;

  static Stream<Arguments> plantedProblems() {
    return Stream.of(Kind.NONNEGATIVE, Kind.SECOND_ORDER, Kind.PSD)
        .flatMap(kind -> Stream.of(Arguments.of(kind, true), Arguments.of(kind, false)));
  }

  /** Returns y⁰, y¹, … at a fixed penalty, until the given distance from the solution. */
  private static List<double[]> multipliers(
      Problem problem, Update update, double[] start, double[] solution, double distance) {
    Context context =
        Functions.context(problem, Functions.options().update(update).penalty(PENALTY).build());
    MultiplierMethod method = new MultiplierMethod(context);
    Augmented point = Augmented.at(context, problem.start(), context.vector(start), PENALTY);
    List<double[]> sequence = new ArrayList<>(List.of(start));
    while (Vectors.distance(point.y().read(), solution) > distance && sequence.size() < 1000) {
      point = method.update(method.minimise(point));
      sequence.add(point.y().read());
    }
    return sequence;
  }

  @Test
  void algorithmOneSolvesThePapersExampleInTwoSteps() {
    List<double[]> y =
        multipliers(PAPER, Update.ALGORITHM_1, vector(100, 100), vector(-1, 0), 1e-12);
    assertThat(y).hasSize(3);
    assertThat(y.get(1)).containsExactly(vector(-1, -2), within(1e-12));
    assertThat(y.get(2)).containsExactly(vector(-1, 0), within(1e-12));
  }

  @Test
  void firstOrderUpdateHalvesTheErrorInThePapersExample() {
    List<double[]> y =
        multipliers(PAPER, Update.FIRST_ORDER, vector(100, 100), vector(-1, 0), 1e-6);
    assertThat(y).hasSize(28);
    for (int k = 1; k < y.size(); k++) {
      assertThat((y.get(k)[0] + 1) / (y.get(k - 1)[0] + 1)).isCloseTo(0.5, within(1e-7));
    }
  }

  private static double[] errorRatios(Planted problem, Update update) {
    double[] start = Arrays.stream(problem.multipliers).map(value -> value + 0.2).toArray();
    double[] errors =
        multipliers(problem, update, start, problem.multipliers, 1e-11).stream()
            .mapToDouble(y -> Vectors.distance(y, problem.multipliers))
            .toArray();
    assertThat(errors[errors.length - 1]).isLessThan(1e-11);
    return IntStream.range(1, errors.length).mapToDouble(k -> errors[k] / errors[k - 1]).toArray();
  }

  @ParameterizedTest(name = "{0}, strict complementarity: {1}")
  @MethodSource("plantedProblems")
  void secondOrderUpdatesAreSuperlinearWhereTheFirstOrderOneIsLinear(Kind kind, boolean strict) {
    Planted problem = new Planted(kind, strict, 1);
    for (Update update : List.of(Update.ALGORITHM_1, Update.SECOND_ORDER)) {
      double[] ratios = errorRatios(problem, update);
      assertThat(ratios.length).as("steps of " + update).isLessThanOrEqualTo(8);
      // The last ratio may be cut short by rounding, so either of the last two may be the least.
      assertThat(Math.min(ratios[ratios.length - 1], ratios[ratios.length - 2]))
          .isLessThan(1e-3)
          .isLessThan(ratios[0] / 30);
    }
    double[] ratios = errorRatios(problem, Update.FIRST_ORDER);
    assertThat(ratios.length).isGreaterThan(25);
    assertThat(Arrays.stream(ratios).skip(ratios.length - 10L))
        .allSatisfy(ratio -> assertThat(ratio).isBetween(0.3, 1.0));
  }

  @ParameterizedTest(name = "{0}, strict complementarity: {1}")
  @MethodSource("plantedProblems")
  void reducedStepsEqualTheStepFromADenseMatrix(Kind kind, boolean strict) {
    Planted problem = new Planted(kind, strict, 2);
    Context context = Functions.context(problem, Functions.options().build());
    double[] y = Arrays.stream(problem.multipliers).map(value -> value + 0.1).toArray();
    Augmented point =
        new InnerSolver(context)
            .minimise(
                Augmented.at(context, problem.start(), context.vector(y), 3),
                at -> at.stationarity() < 1e-13);
    for (double rho : vector(0.5, 40, Double.POSITIVE_INFINITY)) {
      double[] expected = denseStep(context, point, rho);
      Step step =
          Double.isFinite(rho)
              ? RegularisedStep.at(context, point, rho, 0, 0)
              : UnregularisedStep.at(context, point);
      assertThat(Vectors.norm(expected)).isGreaterThan(1e-2);
      assertThat(step.y().read()).containsExactly(expected, within(1e-9));
    }
  }

  @ParameterizedTest(name = "{0}, strict complementarity: {1}")
  @MethodSource("plantedProblems")
  void theSplittingFindsTheSameStepHoweverStiff(Kind kind, boolean strict) {
    Planted problem = new Planted(kind, strict, 2);
    Context context = Functions.context(problem, Functions.options().build());
    double[] y = Arrays.stream(problem.multipliers).map(value -> value + 0.1).toArray();
    Augmented point = Augmented.at(context, problem.solution, context.vector(y), 3);
    for (double rho : vector(0.5, 40, 1e5)) {
      Step expected = RegularisedStep.at(context, point, rho, 0, 0);
      SplitStep split = new SplitStep(context);
      SplitSolver.Answer answer =
          split.solve(
              point, split.splitting(point, (SparseMatrix) point.hessian(), rho), 1e-10, 200);
      assertThat(answer.converged()).isTrue();
      Step step = SplitStep.step(point, rho, answer);
      assertThat(Vectors.norm(expected.y().read())).isGreaterThan(1e-2);
      assertThat(step.x()).containsExactly(expected.x(), within(1e-7));
      assertThat(step.y().read()).containsExactly(expected.y().read(), within(1e-7));
    }
  }

  /** Forms −V_c + I/ρ = W·J·A_c⁻¹·J*·W + (I − W)/c + I/ρ entry by entry, and solves with it. */
  private static double[] denseStep(Context context, Augmented point, double rho) {
    int m = point.y().read().length;
    int n = point.x().length;
    double c = point.penalty();
    SparseMatrix jacobian = (SparseMatrix) point.functions().jacobian();
    SparseMatrix hessian = (SparseMatrix) point.hessian();
    double[][] w = new double[m][m];
    double[][] wj = new double[m][n];
    for (int i = 0; i < m; i++) {
      double[] unit = new double[m];
      unit[i] = 1;
      context.projection().weights(weight -> weight).apply(unit, w[i]);
      jacobian.applyTransposed(w[i], wj[i]);
    }
    double[][] inner = new double[n][n];
    for (int j = 0; j < n; j++) {
      for (int k = 0; k < n; k++) {
        inner[j][k] = hessian.get(j, k);
        for (int i = 0; i < m; i++) {
          inner[j][k] += c * jacobian.get(i, j) * wj[i][k];
        }
      }
    }
    double[][] dual = new double[m][m];
    for (int i = 0; i < m; i++) {
      double[] solved = eliminate(inner, wj[i]);
      for (int k = 0; k < m; k++) {
        dual[i][k] = Vectors.dot(solved, wj[k]) - w[i][k] / c + (i == k ? 1 / c + 1 / rho : 0);
      }
    }
    return eliminate(dual, point.violation().read());
  }

  /** Gauss-Jordan elimination for a positive definite matrix. */
  private static double[] eliminate(double[][] matrix, double[] rightSide) {
    double[][] a = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    double[] b = rightSide.clone();
    for (int k = 0; k < b.length; k++) {
      for (int i = 0; i < b.length; i++) {
        double factor = i == k ? 0 : a[i][k] / a[k][k];
        Vectors.addScaled(-factor, a[k], a[i]);
        b[i] -= factor * b[k];
      }
    }
    Arrays.setAll(b, i -> b[i] / a[i][i]);
    return b;
  }
}
