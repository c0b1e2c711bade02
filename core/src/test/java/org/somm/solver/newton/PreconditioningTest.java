package org.somm.solver.newton;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.somm.cone.Cone;
import org.somm.cone.Projection;
import org.somm.linalg.Packed;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Cones;
import org.somm.problem.Constraint;

/** The Lyapunov operator P ↦ A·P + P·A of a heat equation, on a block that is wholly active. */
class PreconditioningTest {
  private static final int ORDER = 120;
  private static final int LENGTH = Packed.length(ORDER);

  private static int index(int row, int column) {
    return Packed.index(ORDER, Math.max(row, column), Math.min(row, column));
  }

  private static SparseMatrix lyapunov() {
    SparseMatrix.Builder entries = SparseMatrix.builder(LENGTH, LENGTH);
    for (int j = 0; j < ORDER; j++) {
      for (int i = j; i < ORDER; i++) {
        entries.add(index(i, j), index(i, j), 4);
        for (int[] near : new int[][] {{i - 1, j}, {i + 1, j}, {i, j - 1}, {i, j + 1}}) {
          if (Math.min(near[0], near[1]) >= 0 && Math.max(near[0], near[1]) < ORDER) {
            entries.add(
                index(i, j),
                index(near[0], near[1]),
                -Packed.weight(i, j) / Packed.weight(near[0], near[1]));
          }
        }
      }
    }
    return entries.build();
  }

  @Test
  void aFactorTakesOverWhereTheDiagonalRunsOutOfSteps() {
    Backend backend = Backends.open("java", 1);
    Cone cone = Cones.of(List.of(Constraint.of(Constraint.Kind.PSD, ORDER, "Lyapunov")));
    double[] z = new double[LENGTH];
    cone.identity(z);
    Projection projection = cone.projection(backend);
    projection.project(Vector.of(backend, z), Vector.zeros(backend, LENGTH));
    SparseMatrix jacobian = lyapunov();
    NewtonMatrix matrix =
        new NewtonMatrix(
            SparseMatrix.zero(LENGTH, LENGTH), jacobian, projection.weights(w -> w), 0, 1);
    int[] products = {0};
    List<String> log = new ArrayList<>();
    NewtonSolver solver =
        new NewtonSolver(
            new DirectSolver(backend, cone, LENGTH, new int[] {0, LENGTH}),
            new ConjugateGradient(() -> products[0]++),
            new Preconditioning(backend, log::add),
            decision -> {});
    double[] b = new Random(1).doubles(LENGTH).toArray();
    double[] x = new double[LENGTH];
    double tolerance = 1e-6 * Vectors.norm(b);

    solver.solve(matrix, b, x, tolerance);
    assertThat(residual(jacobian, b, x)).isGreaterThan(1000 * tolerance);
    assertThat(log).isEmpty();

    products[0] = 0;
    solver.solve(matrix, b, x, tolerance);
    assertThat(residual(jacobian, b, x)).isLessThan(tolerance);
    assertThat(products[0]).isLessThan(4);
    assertThat(log).singleElement().asString().contains("sparse factor");
  }

  private static double residual(SparseMatrix jacobian, double[] b, double[] x) {
    double[] moved = new double[LENGTH];
    double[] back = new double[LENGTH];
    jacobian.apply(x, moved);
    jacobian.applyTransposed(moved, back);
    return Vectors.distance(back, b);
  }
}
