package org.somm.linalg.factor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;

/** Each test runs on the dense matrix and on the multifrontal one. */
class IndefiniteSystemTest {
  /** How far from singular the shifts on either side of the verdict are. */
  private static final double MARGIN = 0.01;

  private final Backend backend = Backends.open("java", 1);

  /** Returns an indefinite M with a share of zeros on its diagonal, and an A of full rank. */
  private static Bordered draw(
      int variables, int rows, int spareRows, double zeros, Random random) {
    Bordered matrix = new Bordered(variables, rows + spareRows, random);
    for (int j = 0; j < variables; j++) {
      if (random.nextDouble() >= zeros) {
        matrix.add(j, j, random.nextGaussian());
      }
      int other = random.nextInt(variables);
      if (other != j) {
        matrix.add(j, other, random.nextGaussian());
      }
    }
    for (int i = 0; i < rows; i++) {
      matrix.add(variables + i, i, random.nextBoolean() ? 3 : -3);
      matrix.add(variables + i, random.nextInt(variables), random.nextDouble(-1, 1));
      matrix.add(variables + i, random.nextInt(variables), random.nextDouble(-1, 1));
    }
    return matrix;
  }

  /** Returns the least shift that makes M definite on the null space of A, by bisection. */
  private static double criticalShift(Bordered matrix) {
    double[][] reduced = matrix.reduced();
    double low = -128;
    double high = 128;
    while (high - low > MARGIN / 10) {
      double middle = (low + high) / 2;
      if (Bordered.isDefinite(reduced, middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Factorises one system with shifts on both sides of the critical one, in turn. */
  private void assertVerdictsAndSolutions(Bordered matrix, boolean sparse, String label) {
    IndefiniteSystem system = matrix.system(backend, sparse);
    double critical = criticalShift(matrix);
    for (double excess : new double[] {-MARGIN, MARGIN, -3, 3}) {
      double shift = critical + excess;
      assertThat(system.factor(matrix.shift(shift)))
          .as("%s, %s above the critical shift", label, excess)
          .isEqualTo(excess > 0);
      if (excess > 0) {
        assertSolves(matrix, system, shift, label);
      }
    }
  }

  /** The multipliers of dependent rows are not unique, so only the residual judges them. */
  private static void assertSolves(
      Bordered matrix, IndefiniteSystem system, double shift, String label) {
    double[] planted = matrix.gaussian(matrix.order);
    double[] b = matrix.times(planted, shift);
    double[] z = matrix.solve(system, b);
    assertThat(Vectors.distance(matrix.times(z, shift), b))
        .as(label)
        .isLessThan(1e-8 * Vectors.norm(b));
    assertThat(Arrays.copyOf(z, matrix.variables))
        .as(label)
        .containsExactly(Arrays.copyOf(planted, matrix.variables), within(1e-6));
  }

  private void forSeeds(
      boolean sparse, int spareRows, double zeros, BiConsumer<Bordered, Random> change) {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      int variables = 20 + random.nextInt(25);
      Bordered matrix =
          draw(variables, 2 + random.nextInt(variables - 2), spareRows, zeros, random);
      change.accept(matrix, random);
      assertVerdictsAndSolutions(matrix, sparse, "seed " + seed);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void smallSystemsAreDefiniteJustWhereTheirReducedMatrixIs(boolean sparse) {
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      int variables = 1 + random.nextInt(12);
      Bordered matrix = draw(variables, random.nextInt(variables), 0, 0.4, random);
      assertVerdictsAndSolutions(matrix, sparse, "seed " + seed);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void dependentAndEmptyRowsChangeNeitherVerdictNorSolution(boolean sparse) {
    forSeeds(
        sparse,
        3,
        0.3,
        (matrix, random) -> {
          matrix.addRow(matrix.order - 1, 1, matrix.variables);
          matrix.addRow(matrix.order - 2, random.nextGaussian(), matrix.variables);
          matrix.addRow(matrix.order - 2, random.nextGaussian(), matrix.variables + 1);
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void longOuterProductsOfEitherSignCountInTheVerdict(boolean sparse) {
    forSeeds(
        sparse,
        0,
        0.3,
        (matrix, random) -> {
          for (double weight : new double[] {30, -8, 0, random.nextGaussian()}) {
            matrix.addOuter(17 + random.nextInt(matrix.variables - 16), weight);
            matrix.addOuter(1 + random.nextInt(5), weight / 10);
          }
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theUnitsOfTheUnknownsDoNotMatter(boolean sparse) {
    forSeeds(
        sparse,
        0,
        0.3,
        (matrix, random) ->
            Arrays.setAll(matrix.units, j -> Math.pow(10, random.nextDouble(-3, 3))));
  }

  @ParameterizedTest
  @CsvSource({"false, 45, 25", "true, 45, 25", "false, 200, 140", "true, 200, 140"})
  void filledFrontsMayBeWiderThanAPanelOrAStrip(boolean sparse, int variables, int rows) {
    Random random = new Random(variables);
    Bordered matrix = draw(variables, rows, 0, 0.5, random);
    for (int i = 0; i < matrix.order; i++) {
      for (int j = 0; j < Math.min(i, variables); j++) {
        matrix.add(i, j, random.nextGaussian() / variables);
      }
    }
    assertVerdictsAndSolutions(matrix, sparse, "filled");
  }

  /**
   * With a square A every M counts as definite, so the whole diagonal can be zero. No pivot of
   * order one exists at first, and a leaf of the tree has to delay its only candidate.
   */
  @ParameterizedTest
  @CsvSource({"false, 1", "true, 1", "false, 35", "true, 35", "false, 165", "true, 165"})
  void aDiagonalOfZerosTakesPivotsOfOrderTwo(boolean sparse, int variables) {
    for (int seed = 0; seed < 4; seed++) {
      Bordered matrix = draw(variables, variables, 0, 1, new Random(seed));
      IndefiniteSystem system = matrix.system(backend, sparse);
      assertThat(system.factor(matrix.shift(0))).isTrue();
      assertSolves(matrix, system, 0, "seed " + seed);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aVariableThatNothingTouchesIsSingularUntilItIsShifted(boolean sparse) {
    Bordered matrix = new Bordered(3, 1, new Random(1));
    matrix.add(0, 0, 1);
    matrix.add(3, 1, 2);
    IndefiniteSystem system = matrix.system(backend, sparse);
    assertThat(system.factor(matrix.shift(0))).isFalse();
    assertThat(system.factor(matrix.shift(1e-3))).isTrue();
    assertSolves(matrix, system, 1e-3, "shifted");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSmallCurvatureDecidesBesideALargeOneThatTheRowsRuleOut(boolean sparse) {
    for (double curvature : new double[] {-1e-9, 1e-9}) {
      Bordered matrix = new Bordered(2, 1, new Random(1));
      matrix.add(0, 0, -1e6);
      matrix.add(1, 1, curvature);
      matrix.add(2, 0, 1);
      assertThat(matrix.system(backend, sparse).factor(matrix.shift(0))).isEqualTo(curvature > 0);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void factorisingKeepsTheMatrixAndAssemblingAgainReplacesIt(boolean sparse) {
    Bordered matrix = draw(30, 10, 0, 0.3, new Random(5));
    matrix.addOuter(25, -2);
    IndefiniteSystem system = matrix.system(backend, sparse);
    assertThat(system.factor(matrix.shift(20))).isTrue();
    double[] expected = new double[matrix.order];
    Arrays.setAll(expected, j -> matrix.get(j, j));
    double[] diagonal = new double[matrix.order];
    system.diagonal(diagonal);
    assertThat(diagonal).containsExactly(expected, within(1e-13));

    Arrays.setAll(matrix.units, j -> 1 + j % 3);
    matrix.assemble(system);
    assertThat(system.factor(matrix.shift(20))).isTrue();
    assertSolves(matrix, system, 20, "assembled again");
  }
}
