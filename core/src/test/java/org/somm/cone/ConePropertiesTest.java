package org.somm.cone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.somm.linalg.Packed;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Cones;
import org.somm.problem.Constraint;
import org.somm.problem.Constraint.Kind;

class ConePropertiesTest {
  private static final Backend BACKEND = Backends.open("java", 1);

  private static List<Constraint> product(Kind kind, int size) {
    return List.of(
        Constraint.of(Kind.NONNEGATIVE, 2, "before"),
        Blocks.of(kind, size),
        Constraint.of(Kind.PSD, 2, "after"));
  }

  /** A random vector, pushed towards the inside or the outside so that both sides get smaller. */
  private static double[] vector(List<Constraint> blocks, Random random) {
    double[] v = new double[Constraint.offsets(blocks)[blocks.size()]];
    Arrays.setAll(v, i -> random.nextGaussian());
    double[] inside = project(Cones.of(blocks).projection(BACKEND), v);
    Arrays.setAll(v, i -> v[i] + 0.3 * random.nextGaussian());
    return Vectors.times(
        random.nextBoolean() ? 1 : -1, Vectors.plus(v, 3 * random.nextDouble(), inside));
  }

  private static double[] project(Projection projection, double[] z) {
    double[] out = new double[z.length];
    projection.project(Vector.of(BACKEND, z), Vector.of(BACKEND, out));
    return out;
  }

  private static double[] apply(Projection projection, DoubleUnaryOperator phi, double[] v) {
    double[] out = new double[v.length];
    projection.weights(phi).apply(v, out);
    return out;
  }

  @Property(tries = 300, seed = "1")
  void projectionIsMoreausDecomposition(
      @ForAll Kind kind, @ForAll @IntRange(max = 9) int size, @ForAll long seed) {
    List<Constraint> blocks = product(kind, size);
    Cone cone = Cones.of(blocks);
    double[] z = vector(blocks, new Random(seed));
    double[] dual = project(cone.projection(BACKEND), z);
    double[] primal = Vectors.plus(dual, -1, z);
    assertThat(cone.violation(dual, true, BACKEND)).isLessThan(1e-12);
    assertThat(cone.violation(primal, false, BACKEND)).isLessThan(1e-12);
    assertThat(Vectors.dot(dual, primal)).isCloseTo(0, within(1e-11));
  }

  @Property(tries = 300, seed = "2")
  void weightsMatchFiniteDifferences(
      @ForAll Kind kind, @ForAll @IntRange(max = 9) int size, @ForAll long seed) {
    List<Constraint> blocks = product(kind, size);
    Random random = new Random(seed);
    Projection projection = Cones.of(blocks).projection(BACKEND);
    double[] z = vector(blocks, random);
    double[] v = vector(blocks, random);
    double h = 1e-7;
    double[] difference =
        Vectors.plus(
            project(projection, Vectors.plus(z, h, v)),
            -1,
            project(projection, Vectors.plus(z, -h, v)));
    project(projection, z);
    assertThat(apply(projection, w -> w, v))
        .containsExactly(Vectors.times(0.5 / h, difference), within(1e-5));
  }

  @Property(tries = 300, seed = "3")
  void weightsLieBetweenZeroAndIdentity(
      @ForAll Kind kind, @ForAll @IntRange(max = 9) int size, @ForAll long seed) {
    List<Constraint> blocks = product(kind, size);
    Random random = new Random(seed);
    assertIsGeneralisedJacobian(blocks, vector(blocks, random), random);
  }

  /** Checks 0 ⪯ W = W* ⪯ I, W·z = Π(z), the functional calculus and the active directions. */
  private static void assertIsGeneralisedJacobian(
      List<Constraint> blocks, double[] z, Random random) {
    Projection projection = Cones.of(blocks).projection(BACKEND);
    double[] projected = project(projection, z);
    double[] u = vector(blocks, random);
    double[] v = vector(blocks, random);
    double[] wv = apply(projection, w -> w, v);
    assertThat(Vectors.dot(v, wv)).isBetween(-1e-11, Vectors.dot(v, v) + 1e-11);
    assertThat(Vectors.dot(u, wv))
        .isCloseTo(Vectors.dot(v, apply(projection, w -> w, u)), within(1e-10));
    assertThat(apply(projection, w -> w, z)).containsExactly(projected, within(1e-11));
    assertThat(apply(projection, w -> 2 + w * w, v))
        .containsExactly(Vectors.plus(apply(projection, w -> w, wv), 2, v), within(1e-11));
    for (int k = 0; k < projection.activeCount(); k++) {
      double[] direction = new double[z.length];
      projection.activeDirection(k, direction);
      assertThat(Vectors.norm(direction)).isCloseTo(1, within(1e-12));
      assertThat(apply(projection, w -> w, direction)).containsExactly(direction, within(1e-11));
    }
  }

  @Example
  void kinksHaveAGeneralisedJacobian() {
    Random random = new Random(4);
    assertIsGeneralisedJacobian(
        List.of(Constraint.of(Kind.NONNEGATIVE, 3, "g")), new double[] {0, -1, 2}, random);
    for (double[] z : new double[][] {{0, 0, 0}, {5, 3, 4}, {-5, 3, 4}, {0, 3, 4}, {-1, 0, 0}}) {
      assertIsGeneralisedJacobian(List.of(Constraint.of(Kind.SECOND_ORDER, 3, "g")), z, random);
    }
  }

  @Property(tries = 3000, seed = "9")
  void entriesOfAnySizeProjectToRounding(
      @ForAll Kind kind, @ForAll @IntRange(min = 2, max = 5) int size, @ForAll long seed) {
    List<Constraint> blocks = List.of(Blocks.of(kind, size));
    Cone cone = Cones.of(blocks);
    Random random = new Random(seed);
    double[] z = new double[blocks.get(0).length()];
    Arrays.setAll(
        z,
        i ->
            random.nextInt(6) == 0
                ? 0
                : random.nextGaussian() * Math.pow(10, random.nextInt(-9, 10)));
    Projection projection = cone.projection(BACKEND);
    double[] dual = project(projection, z);
    double[] primal = Vectors.plus(dual, -1, z);
    double rounding = 1e-13 * Vectors.norm(z);

    assertThat(cone.violation(dual, true, BACKEND)).isLessThanOrEqualTo(rounding);
    assertThat(cone.violation(primal, false, BACKEND)).isLessThanOrEqualTo(rounding);
    assertThat(Vectors.dot(dual, primal)).isCloseTo(0, within(rounding * Vectors.norm(z)));
    assertThat(apply(projection, w -> w, z)).containsExactly(dual, within(1e3 * rounding));
  }

  @Example
  void zeroAndRepeatedEigenvaluesProjectExactly() {
    Random random = new Random(5);
    List<Constraint> blocks = List.of(Constraint.of(Kind.PSD, 5, "g"));
    for (double[] values :
        new double[][] {
          {0, 0, 0, 0, 0},
          {2, 2, 2, 2, 2},
          {-1, -1, 0, 0, 3},
          {-1, -1, -1, 2, 2},
          {0, 0, -4, -4, -4}
        }) {
      double[] z = reflected(values);
      assertIsGeneralisedJacobian(blocks, z, random);
      double[] expected =
          reflected(Arrays.stream(values).map(value -> Math.max(value, 0)).toArray());
      assertThat(project(Cones.of(blocks).projection(BACKEND), z))
          .containsExactly(expected, within(1e-13));
    }
  }

  /** Packs H·diag(values)·H for the reflection H along the vector of ones. */
  private static double[] reflected(double[] values) {
    int n = values.length;
    double[][] matrix = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        for (int k = 0; k < n; k++) {
          matrix[i][j] += ((i == k ? 1 : 0) - 2.0 / n) * values[k] * ((j == k ? 1 : 0) - 2.0 / n);
        }
      }
    }
    return Packed.pack(matrix);
  }

  @Property(tries = 6, seed = "6")
  void shortcutsAgreeWithTheFullProjection(@ForAll long seed) {
    List<Constraint> blocks = product(Kind.PSD, 40);
    Projection projection = Cones.of(blocks).projection(BACKEND);
    double[] z = vector(blocks, new Random(seed));
    double[] expected = project(projection, z);
    double[] out = new double[z.length];
    projection.projectOnly(Vector.of(BACKEND, z), Vector.of(BACKEND, out));
    assertThat(out).containsExactly(expected, within(1e-11));
    projection.projectRoughly(Vector.of(BACKEND, z), Vector.of(BACKEND, out));
    assertThat(out).containsExactly(expected, within(1e-3));
  }

  @Property(tries = 120, seed = "7")
  void assemblyAndProductsAgreeWithTheOperator(
      @ForAll Kind kind,
      @ForAll @IntRange(max = 50) int size,
      @ForAll boolean sparse,
      @ForAll long seed) {
    List<Constraint> blocks = product(kind, size);
    Random random = new Random(seed);
    double[] z = vector(blocks, random);
    Projection projection = Cones.of(blocks).projection(BACKEND);
    project(projection, z);
    FrameWeights weights = projection.weights(w -> 0.5 + w / (1.1 - w));
    Jacobian jacobian = NewtonTerms.randomJacobian(blocks, sparse ? 1 : 40, random);
    double[] v = random.doubles(NewtonTerms.VARIABLES).toArray();
    double[] expected = NewtonTerms.product(weights, jacobian, v);
    double[] product = new double[v.length];
    weights.addProduct(jacobian, v, product, false);
    assertThat(product).containsExactly(expected, within(1e-9));
    assertThat(NewtonTerms.assembledProduct(weights, jacobian, v))
        .containsExactly(expected, within(1e-9));
  }

  @Property(tries = 120, seed = "8")
  void theDiagonalOfTheWeightsIsExactOutsideMixedPsdBlocks(
      @ForAll Kind kind, @ForAll @IntRange(min = 2, max = 8) int size, @ForAll long seed) {
    List<Constraint> blocks = List.of(Blocks.of(kind, size));
    double[] z = vector(blocks, new Random(seed));
    Projection projection = Cones.of(blocks).projection(BACKEND);
    if (kind == Kind.PSD) {
      double shift = 2 * Vectors.norm(z);
      for (int j = 0; j < size; j++) {
        z[Packed.index(size, j, j)] += shift;
      }
    }
    project(projection, z);
    FrameWeights weights = projection.weights(w -> 0.5 + 3 * w);
    double[] diagonal = new double[z.length];
    weights.diagonal(diagonal);
    for (int i = 0; i < z.length; i++) {
      double[] unit = new double[z.length];
      double[] column = new double[z.length];
      unit[i] = 1;
      weights.apply(unit, column);
      assertThat(diagonal[i]).isCloseTo(column[i], within(1e-12));
    }
  }
}
