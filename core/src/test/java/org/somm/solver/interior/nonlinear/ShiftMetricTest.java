package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.somm.linalg.SparseMatrix;
import org.somm.solver.newton.ShiftedFactor;

class ShiftMetricTest {
  private static final double[] X = {0, 1, -2, 3, 0.5};
  private static final double[] WHOLE = ShiftedFactor.relativeTo(X);

  /** Returns the Hessian of one variable times each of the others but the last. */
  private static SparseMatrix.Builder star(int centre) {
    SparseMatrix.Builder hessian = SparseMatrix.builder(X.length, X.length);
    IntStream.range(0, X.length - 1)
        .filter(j -> j != centre)
        .forEach(j -> hessian.add(j, centre, 1).add(centre, j, 1));
    return hessian;
  }

  private static int[] covered(double[] scales) {
    return IntStream.range(0, X.length).filter(j -> scales[j] == WHOLE[j]).toArray();
  }

  @Test
  void unconfinedItMeasuresEachVariableAgainstItsSize() {
    assertThat(new ShiftMetric(false).at(X, star(2).build()))
        .containsExactly(new double[] {1, 0.5, 0.2, 0.1, 0.8}, within(1e-15));
  }

  @Test
  void confinedItShiftsTheSmallSideOfABilinearTermAndStaysPositive() {
    double[] scales = new ShiftMetric(true).at(X, star(2).build());
    assertThat(covered(scales)).containsExactly(2);
    assertThat(scales[0]).isLessThan(WHOLE[0] / 10);
    assertThat(scales[4]).as("without curvature").isStrictlyBetween(0.0, scales[3] / 10);
  }

  @Test
  void theCoverFollowsThePattern() {
    ShiftMetric metric = new ShiftMetric(true);
    assertThat(covered(metric.at(X, star(2).build()))).containsExactly(2);
    assertThat(covered(metric.at(X, star(0).add(4, 4, -1).build()))).containsExactly(0, 4);
  }

  @Test
  void everyEntryHasItsRowOrItsColumnInTheCover() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      SparseMatrix.Builder builder = SparseMatrix.builder(X.length, X.length);
      for (int k = 0; k <= trial % 6; k++) {
        int i = random.nextInt(X.length);
        int j = random.nextInt(X.length);
        builder.add(i, j, 1).add(j, i, 1);
      }
      SparseMatrix hessian = builder.build();
      int[] cover = covered(new ShiftMetric(true).at(X, hessian));
      hessian.forEach((i, j, value) -> assertThat(cover).containsAnyOf(i, j));
    }
  }
}
