package org.somm.solver.multiplier;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.somm.cone.FrameWeights;
import org.somm.cone.Projection;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Cones;
import org.somm.problem.Constraint;
import org.somm.problem.Evaluation;
import org.somm.problem.Problem;
import org.somm.solver.Options;
import org.somm.solver.Result;
import org.somm.solver.Solver;
import org.somm.solver.Status;
import org.somm.solver.newton.GramSystem;
import org.somm.solver.newton.SplitSolver;

/** The method copes with the rounding errors of long sums and of single precision. */
class RoundingTest {
  private static final int VARIABLES = 10_000;

  private static SparseMatrix diagonal(int order, double value) {
    SparseMatrix.Builder matrix = SparseMatrix.builder(order, order);
    for (int j = 0; j < order; j++) {
      matrix.add(j, j, value);
    }
    return matrix.build();
  }

  /** f = 10⁴ + ½‖x‖², too high by the error of a long sum wherever x is nearer 0 than the start. */
  private record Bowl(double[] x) implements Evaluation {
    @Override
    public double objective() {
      return 1e4 * (1 + (x[0] < 1e-8 ? 100 * Math.ulp(1.0) : 0)) + Vectors.dot(x, x) / 2;
    }

    @Override
    public double[] constraints() {
      return new double[] {1};
    }

    @Override
    public double[] gradient() {
      return x;
    }

    @Override
    public LinearOperator jacobian() {
      return SparseMatrix.zero(1, VARIABLES);
    }

    @Override
    public LinearOperator hessian(double[] multipliers) {
      return diagonal(VARIABLES, 1);
    }
  }

  @Test
  void theErrorOfALongSumDoesNotStopTheLineSearch() {
    Problem bowl =
        new Problem() {
          @Override
          public int variables() {
            return VARIABLES;
          }

          @Override
          public List<Constraint> constraints() {
            return List.of(Constraint.of(Constraint.Kind.NONNEGATIVE, 1, "idle"));
          }

          @Override
          public double[] start() {
            return Vectors.filled(VARIABLES, 1e-8);
          }

          @Override
          public Evaluation evaluate(double[] x) {
            return new Bowl(x);
          }
        };
    Result result =
        Solver.solve(
            bowl,
            Options.builder()
                .threads(1)
                .tolerance(1e-10)
                .opening(Options.Opening.NONE)
                .update(Options.Update.FIRST_ORDER)
                .build());
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.counts().newton()).isEqualTo(1);
  }

  @Test
  void theSplittingConvergesWithSinglePrecisionAndInexactSolves() {
    Random random = new Random(3);
    int order = 50;
    int n = 700;
    List<Constraint> blocks = List.of(Constraint.of(Constraint.Kind.PSD, order, "block"));
    int rows = blocks.get(0).length();
    SparseMatrix.Builder entries = SparseMatrix.builder(rows, n);
    for (int k = 0; k < 6 * n; k++) {
      entries.add(random.nextInt(rows), k % n, random.nextGaussian() / 2);
    }
    SparseMatrix jacobian = entries.build();
    Backend backend = Backends.open("java", 1);
    Projection projection = Cones.of(blocks).projection(backend);
    projection.project(
        Vector.of(backend, random.doubles(rows, -1, 1).toArray()), Vector.zeros(backend, rows));
    FrameWeights v = projection.weights(w -> w);
    double[] a = random.doubles(n).toArray();
    int[] products = {0};
    SplitSolver.Answer answer =
        new SplitSolver(
                backend.family(jacobian),
                new GramSystem(diagonal(n, 1), jacobian, backend, 0, () -> {}),
                1,
                v,
                () -> products[0]++,
                500,
                100)
            .solve(a, Vector.zeros(backend, rows), 1e-4);
    assertThat(answer.converged()).isTrue();
    assertThat(products[0]).isLessThan(150);
    double[] pulled = new double[n];
    jacobian.applyTransposed(answer.u().read(), pulled);
    assertThat(Vectors.distance(Vectors.plus(answer.x(), -1, pulled), a)).isLessThan(1e-3);
  }
}
