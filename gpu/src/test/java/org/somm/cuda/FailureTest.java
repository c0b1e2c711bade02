package org.somm.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.somm.linalg.BackendUnavailableException;
import org.somm.linalg.Vectors;
import org.somm.linalg.contract.BackendContract;
import org.somm.linalg.contract.Check;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backend.Op;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.MatrixFamily;
import org.somm.linalg.dense.NumericalException;

@ExtendWith(StandIns.class)
class FailureTest {
  private static final int ORDER = 6;

  /** In each library, a status that means neither a full device nor a refused order. */
  private static final int BROKEN = 6;

  private static final int SOLVER_OUT_OF_MEMORY = 2;

  private final List<String> log = new ArrayList<>();

  /** Calls every function that the back end knows. */
  private static void exercise() {
    try (Backend backend = StandIns.open(0)) {
      Matrix a = Samples.definite(backend, ORDER, 1);
      backend.cholesky(a);
      backend.solveCholesky(a, backend.matrix(ORDER, 1));
      backend.solveCholesky(a, backend.matrix(ORDER, 2));
      backend.invertCholesky(a);
      backend.gram(1, a, Op.PLAIN, 0, backend.matrix(ORDER, ORDER));
      MatrixFamily family = backend.family(Samples.members(ORDER, 2, 1));
      for (IntFunction<Matrix> make :
          List.<IntFunction<Matrix>>of(
              k -> backend.matrix(ORDER, k), k -> backend.singleMatrix(ORDER, k))) {
        Matrix b = make.apply(ORDER);
        Matrix c = make.apply(ORDER);
        family.combine(new double[] {1, 2}, b);
        backend.copy(b, c);
        backend.multiplyEntries(b, c);
        backend.multiply(1, b, Op.PLAIN, b, Op.PLAIN, 1, c);
        backend.multiply(1, make.apply(0), Op.PLAIN, make.apply(0), Op.TRANSPOSED, 2, c);
        backend.eigen(c, new double[ORDER]);
      }
      for (Check check : BackendContract.checks()) {
        if (check.name().matches("(combine|dot|factorIteration):.*")) {
          check.run(backend);
        }
      }
      backend.eigenEach(
          List.of(Samples.definite(backend, ORDER, 1), Samples.definite(backend, ORDER, 2)),
          List.of(new double[ORDER], new double[ORDER]));
    }
  }

  @Test
  void everyStatusIsCheckedAndNoFailureLeaks() {
    exercise();
    List<String> functions = StandIns.called().lines().toList();
    assertThat(functions).hasSizeGreaterThan(40);
    for (String function : functions) {
      StandIns.failNext(function, BROKEN);
      assertThatThrownBy(FailureTest::exercise, function)
          .isInstanceOf(BackendUnavailableException.class)
          .hasMessageContaining(function.replace("_v2", "").replaceAll("^cublas[SD]", ""));
      assertThat(StandIns.live()).as(function).isZero();
    }
  }

  private static double[] spectrum(Backend backend) {
    double[] values = new double[ORDER];
    Matrix a = Samples.definite(backend, ORDER, 1);
    backend.eigen(a, values);
    assertThat(Vectors.norm(a.read())).isCloseTo(Math.sqrt(ORDER), within(1e-13));
    return values;
  }

  private void assertTheCpuTakesOver(String reason) {
    try (Backend backend = StandIns.openAutomatic(0, log);
        Backend cpu = Backends.open("java", 1)) {
      assertThat(spectrum(backend)).containsExactly(spectrum(cpu));
      assertThat(spectrum(backend)).containsExactly(spectrum(cpu), within(1e-13));
    }
    assertThat(log).filteredOn(line -> line.contains(reason)).hasSize(1);
  }

  @Test
  void anEigendecompositionThatDoesNotConvergeIsRepeatedOnTheCpu() {
    StandIns.forceNextInfo(3);
    assertTheCpuTakesOver("did not converge on the GPU");
    assertThat(StandIns.calls("cusolverDnDsyevd")).isEqualTo(2);
  }

  @Test
  void soIsOneWithANanAmongItsVectors() {
    StandIns.forceNextInfo(1000);
    assertTheCpuTakesOver("did not converge on the GPU");
  }

  @Test
  void soIsAMatrixThatOnlyTheDeviceHolds() {
    try (Backend backend = StandIns.open(0);
        Backend cpu = Backends.open("java", 1)) {
      Matrix a = backend.matrix(0, 0);
      backend.copy(Samples.definite(backend, ORDER, 1), a);
      StandIns.forceNextInfo(3);
      double[] values = new double[ORDER];
      backend.eigen(a, values);
      assertThat(values).containsExactly(spectrum(cpu));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void andOneOfABatchThatFailsOrIsRefused(boolean refused) {
    StandIns.forceNextInfo(ORDER + 1);
    StandIns.setLargestEigen(refused ? ORDER - 1 : ORDER);
    try (Backend backend = StandIns.open(0);
        Backend cpu = Backends.open("java", 1)) {
      List<Matrix> batch =
          Stream.generate(() -> Samples.definite(backend, ORDER, 1)).limit(2).toList();
      List<double[]> values = List.of(new double[ORDER], new double[ORDER]);
      backend.eigenEach(batch, values);
      assertThat(StandIns.calls("cusolverDnDsyevjBatched")).isEqualTo(refused ? 0 : 1);
      assertThat(values.get(0)).containsExactly(spectrum(cpu));
      assertThat(values.get(1)).containsExactly(spectrum(cpu), within(1e-13));
      assertThat(Vectors.norm(batch.get(0).read())).isCloseTo(Math.sqrt(ORDER), within(1e-13));
    }
  }

  @Test
  void anOrderBeyondCuSolverStaysOnTheCpu() {
    StandIns.setLargestEigen(ORDER - 1);
    assertTheCpuTakesOver("too large for cuSOLVER");
  }

  @Test
  void aLibraryMayRunOutOfMemoryItself() {
    StandIns.failNext("cusolverDnDsyevd", SOLVER_OUT_OF_MEMORY);
    assertTheCpuTakesOver("continuing on the CPU");
  }

  @Test
  void aDeviceThatDoesNotOpenIsPassedOver() {
    StandIns.failNext("cusolverDnCreate", SOLVER_OUT_OF_MEMORY);
    assertTheCpuTakesOver("passing over the cuda back end: the GPU is out of memory");
  }

  @Test
  void aMatrixThatMayBeHalfWrittenIsNeverUsed() {
    try (Backend backend = StandIns.openAutomatic(0, log)) {
      Matrix a = Samples.definite(backend, ORDER, 1);
      backend.cholesky(a);
      StandIns.failNext("cusolverDnDpotri", SOLVER_OUT_OF_MEMORY);
      assertThatThrownBy(() -> backend.invertCholesky(a))
          .isInstanceOf(BackendUnavailableException.class)
          .hasMessageContaining("a matrix was lost");
    }
  }

  @Test
  void devInfoIsChecked() {
    try (Backend backend = StandIns.open(0)) {
      assertThatThrownBy(() -> backend.invertCholesky(backend.matrix(ORDER, ORDER)))
          .isInstanceOf(NumericalException.class);
      StandIns.forceNextInfo(-4);
      assertThatThrownBy(() -> backend.cholesky(Samples.definite(backend, ORDER, 1)))
          .hasMessage("cusolverDnDpotrf refused argument 4");
    }
  }
}
