package org.somm.solver.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.cone.Barrier;
import org.somm.cone.Cone;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.factor.SymmetricSystem;
import org.somm.problem.Cones;
import org.somm.problem.Constraint;
import org.somm.problem.Constraint.Kind;

class DirectSolverTest {
  private static final int INEQUALITIES = 3;

  private final Backend backend = Backends.open("java", 1);
  private final Random random = new Random(1);

  /** The odd variables have negative curvature, and an equality ties each to the one before. */
  @ParameterizedTest
  @CsvSource({"8, false", "300, true"})
  void equalitiesBorderTheMatrixAndHideNegativeCurvature(int variables, boolean sparse) {
    int pairs = variables / 2;
    List<Constraint> constraints =
        List.of(
            Constraint.of(Kind.NONNEGATIVE, INEQUALITIES, "signs"),
            Constraint.of(Kind.ZERO, pairs, "ties"));
    Cone cone = Cones.of(constraints).factors().get(0);
    DirectSolver solver =
        new DirectSolver(
            backend,
            cone,
            variables,
            Constraint.offsets(constraints),
            Cones.equalities(constraints));
    SparseMatrix hessian = hessian(variables);
    double[] slack = random.doubles(INEQUALITIES + pairs, 1, 2).toArray();
    double[] y = random.doubles(INEQUALITIES + pairs, 0.1, 0.2).toArray();
    Barrier barrier = cone.barrier(backend, () -> 0);
    barrier.setSlack(slack);
    barrier.setMultiplier(y);
    double[] noShift = new double[variables + pairs];

    assertThat(solver.assemble(hessian, jacobian(variables, 10), barrier).factor(noShift))
        .isFalse();
    SparseMatrix jacobian = jacobian(variables, 0.5);
    SymmetricSystem system = solver.assemble(hessian, jacobian, barrier);
    assertThat(solver.isSparse()).isEqualTo(sparse);
    assertThat(system.factor(noShift)).isTrue();

    double[] planted = random.doubles(variables + pairs, -1, 1).toArray();
    double[] rows = new double[INEQUALITIES + pairs];
    jacobian.apply(Arrays.copyOf(planted, variables), rows);
    double[] b = new double[variables + pairs];
    System.arraycopy(rows, INEQUALITIES, b, variables, pairs);
    Arrays.setAll(
        rows,
        i -> i < INEQUALITIES ? rows[i] * y[i] / slack[i] : planted[variables + i - INEQUALITIES]);
    hessian.forEach((i, j, value) -> b[i] += value * planted[j]);
    jacobian.forEach((i, j, value) -> b[j] += value * rows[i]);
    system.solve(b);
    assertThat(b).containsExactly(planted, within(1e-9));
  }

  private static SparseMatrix hessian(int variables) {
    SparseMatrix.Builder hessian = SparseMatrix.builder(variables, variables);
    for (int j = 0; j < variables; j++) {
      hessian.add(j, j, j % 2 == 0 ? 4 : -1);
      if (j > 0) {
        hessian.add(j, j - 1, 0.2).add(j - 1, j, 0.2);
      }
    }
    return hessian.build();
  }

  /** Each odd variable is {@code ratio} times the even one, and the first inequality is long. */
  private SparseMatrix jacobian(int variables, double ratio) {
    SparseMatrix.Builder jacobian = SparseMatrix.builder(INEQUALITIES + variables / 2, variables);
    for (int j = 0; j < variables; j++) {
      jacobian.add(0, j, random.nextDouble(0.1, 1));
      jacobian.add(INEQUALITIES + j / 2, j, j % 2 == 0 ? ratio : -1);
    }
    return jacobian.add(1, 0, 1).add(2, 1, 1).add(2, 4, -2).build();
  }
}
