package org.somm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.somm.model.Expression.column;
import static org.somm.model.Expression.constant;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.somm.cone.Blocks;
import org.somm.io.ProblemFiles;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.Vector;
import org.somm.model.Condition;
import org.somm.model.Expression;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.problem.Cones;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;
import org.somm.problem.Constraint.Kind;
import org.somm.problem.Problem;
import org.somm.solver.Options.Opening;

/** Exponential and power cones in each method. */
class NonsymmetricConesTest {
  private static final Expression ONE = constant(1);

  private static Result solve(Problem problem, Opening opening) {
    return Solver.solve(problem, Options.builder().threads(1).opening(opening).build());
  }

  static Stream<Arguments> plantedCases() {
    return Stream.of(Opening.values())
        .flatMap(opening -> IntStream.range(0, 5).mapToObj(seed -> Arguments.of(opening, seed)));
  }

  /**
   * The projections of a random point are a complementary slack and multiplier, and the data are
   * made to fit.
   */
  @ParameterizedTest
  @MethodSource("plantedCases")
  void aProductOfAllConesReachesThePlantedValue(Opening opening, int seed) {
    Random random = new Random(seed);
    List<Constraint> blocks =
        IntStream.range(0, 24)
            .mapToObj(k -> Blocks.of(List.of(Kind.values()).get(k % 8), 2 + random.nextInt(4)))
            .toList();
    int rows = Constraint.offsets(blocks)[blocks.size()];
    double[] z = random.doubles(rows, -1, 1).toArray();
    double[] y = new double[rows];
    Backend backend = Backends.open("java", 1);
    Cones.of(blocks).projection(backend).project(Vector.of(backend, z), Vector.of(backend, y));
    double[] x = random.doubles(rows / 2, -1, 1).toArray();
    SparseMatrix.Builder entries = SparseMatrix.builder(rows, x.length);
    for (int k = 0; k < 5 * rows; k++) {
      entries.add(k % rows, random.nextInt(x.length), random.nextGaussian());
    }
    SparseMatrix a = entries.build();
    double[] cost = new double[x.length];
    double[] moved = new double[rows];
    a.applyTransposed(y, cost);
    a.apply(x, moved);

    Result result =
        solve(
            ConicProgram.of(cost, a, Vectors.plus(Vectors.plus(y, -1, z), -1, moved), blocks),
            opening);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(Vectors.dot(cost, x), within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(Opening.class)
  void theUniformDistributionHasMostEntropy(Opening opening) {
    Model model = new Model();
    Variable p = model.vector("p", 5);
    Variable t = model.vector("t", 5);
    model.maximize(t.sum());
    model.requireEqual("total", p.sum(), 1);
    List<Condition> cones =
        IntStream.range(0, 5)
            .mapToObj(i -> model.requireExponential("entropy", ONE, p.get(i), t.get(i)))
            .toList();

    Result result = solve(model.problem(), opening);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(Math.log(5), within(1e-7));
    assertThat(model.values(result.solution()).vectorMultiplier(cones.get(2)))
        .containsExactly(new double[] {0.2, Math.log(5) - 1, -1}, within(1e-4));
  }

  @ParameterizedTest
  @EnumSource(Opening.class)
  void aBudgetIsSharedByTheWeights(Opening opening) {
    Model model = new Model();
    Variable goods = model.vector("goods", 3);
    Variable utility = model.scalar("utility");
    model.maximize(utility);
    model.requireAtMost("budget", goods.sum(), 6e3);
    model.requirePower("mean", new double[] {1, 2, 3}, goods, utility);

    Result result = solve(model.problem(), opening);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(1e3 * Math.pow(4 * 27, 1.0 / 6), within(1e-3));
    assertThat(model.values(result.solution()).vector(goods))
        .containsExactly(new double[] {1e3, 2e3, 3e3}, within(0.5));
  }

  @ParameterizedTest
  @EnumSource(Opening.class)
  void infeasibilityHasACertificate(Opening opening) {
    for (boolean power : new boolean[] {false, true}) {
      Model model = new Model();
      Variable x = model.vector("x", 2);
      model.minimize(x.sum());
      model.requireAtMost("small", x.get(0), 2);
      model.requireAtLeast("large", x.get(1), 1.5);
      Condition cone =
          power
              ? model.requirePower("root", new double[] {1, 1}, column(x.get(0), ONE), x.get(1))
              : model.requireExponential("logarithm", x.get(0), ONE, x.get(1));

      Result result = solve(model.problem(), opening);

      assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
      double[] y = model.values(result.solution()).vectorMultiplier(cone);
      assertThat(2 * y[0] + y[1] + 1.5 * y[2]).isNegative();
      assertThat(
              power
                  ? 2 * Math.sqrt(y[0] * y[1]) / -y[2]
                  : y[0] / (-y[2] * Math.exp(y[1] / y[2] - 1)))
          .isGreaterThan(1 - 1e-6);
    }
  }

  @ParameterizedTest
  @EnumSource(Opening.class)
  void unboundednessHasARay(Opening opening) {
    Model model = new Model();
    Variable x = model.vector("x", 3);
    model.minimize(x.get(0).minus(x.get(1).times(2)));
    model.requireAtLeast("sign", x.get(2), 1);
    model.require(Constraint.of(Kind.EXPONENTIAL, 3, "cone"), x);

    Result result = solve(model.problem(), opening);

    assertThat(result.status()).isEqualTo(Status.UNBOUNDED);
    double[] ray = result.solution().x();
    assertThat(ray[0]).isBetween(ray[1] * Math.exp(ray[2] / ray[1]) * (1 - 1e-6), 2 * ray[1]);
  }

  /** With x·y ≥ e, the least of x + y is 2√e. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "INTERIOR", "NONE"})
  void aConeMayHoldNonlinearFunctions(Opening opening) {
    Model model = new Model();
    Variable x = model.vector("x", 2).lower(0).start(new double[] {1, 0.5});
    model.minimize(x.sum());
    model.requireExponential("product", x.get(0).times(x.get(1)), ONE, ONE);

    Result result = solve(model.problem(), opening);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(2 * Math.exp(0.5), within(1e-7));
  }

  /** The table gives −920.160395 for syn40m04h. Clarabel at 1e-11 confirms the value here. */
  @ParameterizedTest
  @CsvSource({
    "exponential/expdesign_D_8_4.cbf.gz, 0.840961",
    "exponential/expdesign_D_16_8.cbf.gz, 2.880391",
    "exponential/port_12_9_3_a_1.cbf.gz, -0.040561",
    "exponential/rsyn0805h.cbf.gz, -1361.064615",
    "exponential/rsyn0840m04m.cbf.gz, -15595.789836",
    "exponential/syn15m.cbf.gz, -1682.938005",
    "exponential/syn40m04h.cbf.gz, -920.152122",
    "reports/maxent_exp.cbf, 0.36787944",
    "reports/hermitian.mat, -1",
    "reports/mpcc_native.nl, 1"
  })
  void publicProblemsReachTheirValues(String name, double value) throws IOException {
    Path file = Path.of(System.getProperty("somm.data"), name);
    assumeTrue(Files.exists(file), "needs the public problems");

    Result result =
        Solver.solve(
            ProblemFiles.readRelaxed(file).problem(),
            Options.builder().threads(1).tolerance(1e-7).build());

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(value, within(5e-7 * (1 + Math.abs(value))));
  }
}
