package org.somm.bench.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.linalg.dense.Dense;
import org.somm.linalg.dense.RealSchur;
import org.somm.problem.DerivativeChecker;
import org.somm.problem.Problem;
import org.somm.solver.Options;
import org.somm.solver.Result;
import org.somm.solver.Solver;
import org.somm.solver.Status;

class BucklingTest {
  /** What a design does under its load, from the volumes alone. */
  private record Analysis(double[] displacements, double compliance, double loadFactor) {}

  @ParameterizedTest
  @CsvSource({"2, 2", "5, 3", "9, 4"})
  void theStartIsStrictlyFeasible(int levels, int across) {
    Buckling column = Buckling.generate(levels, across, 1);
    Problem problem = column.model().problem();
    double[] start = problem.start();
    Analysis analysis = analyse(column, start);

    assertThat(Arrays.copyOfRange(start, column.bars().size(), start.length))
        .containsExactly(analysis.displacements(), within(1e-10));
    assertThat(analysis.compliance()).isLessThan(1);
    assertThat(analysis.loadFactor()).isGreaterThan(1);
    assertThat(DerivativeChecker.check(problem)).isEmpty();
    CubicTest.assertExpandsExactly(problem);
  }

  @Test
  void theLightestColumnIsAboutToBuckle() {
    Buckling column = Buckling.generate(5, 2, 1);
    Problem problem = Cubic.expand(column.model().problem());
    Result result = Solver.solve(problem, Options.builder().tolerance(1e-7).threads(1).build());

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    Analysis analysis = analyse(column, result.solution().x());
    assertThat(analysis.compliance()).isLessThan(1 + 1e-4);
    assertThat(analysis.loadFactor()).isCloseTo(1, within(1e-3));
    assertThat(result.objective()).isLessThan(problem.evaluate(problem.start()).objective());
  }

  private static Analysis analyse(Buckling column, double[] volumes) {
    int n = column.freedoms();
    Dense k = Dense.zero(n, n);
    for (int b = 0; b < column.bars().size(); b++) {
      Buckling.Bar bar = column.bars().get(b);
      Dense span = ends(n, bar, bar.axial(), bar.sideways());
      k = k.plus(volumes[b] * bar.modulus() / Math.pow(length(bar), 4), span.outer(span));
    }
    Dense f = Dense.identity(n).column(column.loaded()).times(-1);
    Dense u = k.solve(f);
    Dense g = Dense.zero(n, n);
    for (int b = 0; b < column.bars().size(); b++) {
      Buckling.Bar bar = column.bars().get(b);
      double strain = ends(n, bar, bar.axial(), bar.sideways()).dot(u) / Math.pow(length(bar), 2);
      double force = bar.modulus() * strain * volumes[b] / length(bar);
      Dense normal = ends(n, bar, -bar.sideways(), bar.axial());
      g = g.plus(force / Math.pow(length(bar), 3), normal.outer(normal));
    }
    double loadFactor = 1 / new RealSchur(k.solve(g.times(-1))).abscissa();
    return new Analysis(u.transposed().toRows()[0], f.dot(u), loadFactor);
  }

  private static double length(Buckling.Bar bar) {
    return Math.hypot(bar.axial(), bar.sideways());
  }

  private static Dense ends(int n, Buckling.Bar bar, double... vector) {
    return Dense.of(
        n, 1, (i, j) -> vector[i % 2] * (i / 2 == bar.to() ? 1 : i / 2 == bar.from() ? -1 : 0));
  }
}
