package org.somm.linalg.contract;

import static org.somm.linalg.contract.Precision.DOUBLE;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.FactorIteration;

/** The steps of conjugate gradients on a factor. Its rows are the columns of the matrices here. */
final class FactorChecks {
  private static final int RANK = 8;

  private FactorChecks() {}

  static List<Check> all() {
    return List.of(Check.atAllOrders("factorIteration: two steps", FactorChecks::twoSteps));
  }

  static void twoSteps(Backend backend, int nodes) {
    Naive factor = Naive.random(RANK, nodes, 1);
    Naive residual = Naive.random(RANK, nodes, 2);
    double[] diagonal = Naive.of(nodes, 1, (i, j) -> 1 + i % 3).entries();
    double[] normals = Naive.random(nodes, 1, 3).entries();
    SparseMatrix slack = band(nodes, 0, 1, 5);
    SparseMatrix pull = band(nodes, 2);
    int[] rows = IntStream.range(0, nodes).toArray();
    int[] columns = Arrays.stream(rows).map(i -> i / 2).toArray();
    FactorIteration iteration =
        backend.factorIteration(
            new FactorIteration.Data(RANK, factor.entries(), slack, pull, rows, columns, diagonal),
            residual.entries());
    double tolerance = 100 * DOUBLE.tolerance(RANK);
    Naive search = Naive.zero(RANK, nodes);
    Naive step = search;
    for (double weight : new double[] {0, 0.5}) {
      iteration.turn(weight);
      Naive v = search.scaled(weight).plus(-1, byColumns(residual, j -> 1 / diagonal[j]));
      Expect.close(
          "the vector of samples",
          Naive.of(nodes, 1, (i, j) -> dot(v, i, factor, i / 2) + dot(v, i / 2, factor, i)),
          Naive.ofEntries(nodes, 1, iteration.sample()),
          tolerance);

      Vectors.scale(-0.5, pull.values());
      Naive image = times(v, slack).plus(1, times(factor, pull));
      Naive along = Naive.unread(nodes, 1);
      iteration.multiply(along.entries());
      Expect.close(
          "the diagonal", Naive.of(nodes, 1, (i, j) -> dot(image, i, factor, i)), along, tolerance);

      Naive product =
          image
              .plus(0.25, byColumns(v, j -> diagonal[j]))
              .plus(-1, byColumns(factor, j -> normals[j]));
      requireSum("the curvature", v, product, iteration.project(normals, 0.25), tolerance);
      search = v;
      step = step.plus(0.125, v);
      residual = residual.plus(0.125, product);
      Naive scaled = byColumns(residual, j -> 1 / diagonal[j]);
      requireSum("the residual's size", residual, scaled, iteration.advance(0.125), tolerance);
    }
    Expect.close("the step", step, Naive.ofEntries(RANK, nodes, iteration.finish()), tolerance);
  }

  private static SparseMatrix band(int order, int... distances) {
    SparseMatrix.Builder band = SparseMatrix.builder(order, order);
    for (int distance : distances) {
      for (int j = 0; j + distance < order; j++) {
        band.add(j + distance, j, Math.cos(j)).add(j, j + distance, Math.cos(j));
      }
    }
    return band.build();
  }

  private static Naive times(Naive a, SparseMatrix b) {
    double[] product = new double[a.entries().length];
    b.forEach(
        (i, j, value) -> {
          for (int k = 0; k < RANK; k++) {
            product[j * RANK + k] += a.get(k, i) * value;
          }
        });
    return new Naive(RANK, a.columns(), product);
  }

  private static Naive byColumns(Naive a, IntToDoubleFunction factor) {
    return Naive.of(RANK, a.columns(), (i, j) -> a.get(i, j) * factor.applyAsDouble(j));
  }

  private static double dot(Naive a, int i, Naive b, int j) {
    return IntStream.range(0, RANK).mapToDouble(k -> a.get(k, i) * b.get(k, j)).sum();
  }

  private static void requireSum(String what, Naive a, Naive b, double found, double tolerance) {
    double sum = IntStream.range(0, a.columns()).mapToDouble(j -> dot(a, j, b, j)).sum();
    Expect.close(
        what,
        Naive.of(1, 1, (i, j) -> sum),
        Naive.of(1, 1, (i, j) -> found),
        tolerance * a.columns());
  }
}
