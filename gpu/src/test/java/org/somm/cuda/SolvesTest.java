package org.somm.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.somm.applications.NearestCorrelation;
import org.somm.linalg.BackendUnavailableException;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.BackendRequest;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.Matrix;
import org.somm.problem.Problem;
import org.somm.solver.Counts;
import org.somm.solver.Iteration;
import org.somm.solver.Listener;
import org.somm.solver.Options;
import org.somm.solver.Options.BackendChoice;
import org.somm.solver.Options.Opening;
import org.somm.solver.Result;
import org.somm.solver.Solver;

/** Whole solves on the stand-ins, against the same solves on the CPU. */
@ExtendWith(StandIns.class)
class SolvesTest {
  /** The statuses with which two libraries say that they cannot allocate. */
  private static final int BLAS_FULL = 3;

  private static final int SPARSE_FULL = 2;

  private static Options.Builder on(BackendChoice backend) {
    return Options.builder().backend(backend);
  }

  private static void assertAgree(Result device, Result cpu) {
    assertThat(cpu.status()).isEqualTo(org.somm.solver.Status.OPTIMAL);
    assertThat(device.status()).isEqualTo(cpu.status());
    // Each is within the tolerance of the optimum, relative to 1 + |primal| + |dual|.
    assertThat(device.objective())
        .isCloseTo(cpu.objective(), within(2e-8 * (1 + 2 * Math.abs(cpu.objective()))));
  }

  private static Result compare(Problem problem, Opening opening, int threshold) {
    Result device = Samples.solve(problem, on(BackendChoice.CUDA).opening(opening), threshold);
    assertAgree(device, Samples.solve(problem, on(BackendChoice.JAVA).opening(opening), threshold));
    assertThat(device.backend()).isEqualTo("cuda");
    assertThat(StandIns.called()).contains("gemm");
    return device;
  }

  @Test
  void aThetaProblem() {
    compare(Samples.theta(54, 0.5), Opening.ADMM, 16);
    assertThat(StandIns.called()).contains("Dsyevd");
  }

  @Test
  void aPlantedNonlinearProblem() {
    assertThat(Vectors.maxAbs(compare(Samples.planted(18, 30), Opening.NONE, 0).solution().x()))
        .isLessThan(1e-6);
  }

  @Test
  void aCorrelationProblem() {
    compare(Samples.correlation(30), Opening.NONE, 8);
    assertThat(StandIns.called()).contains("SpMV");
  }

  @Test
  void aBilinearMatrixInequality() {
    compare(Samples.feedback(5), Opening.AUTO, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 8})
  void throughTheInteriorOpening(int threshold) {
    assertThat(compare(Samples.theta(66, 0.04), Opening.INTERIOR, threshold).counts().opening())
        .isPositive();
    assertThat(StandIns.called()).contains("Dpotrf", "Dpotri", "Dtrsv");
  }

  @Test
  void aSolveOutlivesItsDeviceOnlyIfTheChoiceWasAutomatic() {
    Problem problem = Samples.theta(20, 0.3);
    List<String> log = new ArrayList<>();
    Listener shrinking = shrinking(log);
    assertAgree(
        Samples.solve(problem, on(BackendChoice.AUTO).listener(shrinking), 0),
        Samples.solve(problem, on(BackendChoice.JAVA), 0));
    assertThat(log).filteredOn(line -> line.endsWith("continuing on the CPU")).hasSize(1);
    StandIns.reset();
    assertThatThrownBy(() -> Samples.solve(problem, on(BackendChoice.CUDA).listener(shrinking), 0))
        .isInstanceOf(BackendUnavailableException.class)
        .hasMessageContaining("out of memory");
  }

  /** The device fails in the midst of a linear solve, with vectors that only it holds. */
  @ParameterizedTest
  @CsvSource({"ADMM, cublasSgemm_v2, 50", "AUTO, cusparseSpMM, 20"})
  void theCpuTakesOverAnIteration(Opening opening, String product, int calls) {
    Problem problem = opening == Opening.ADMM ? Samples.theta(54, 0.5) : Samples.maxCut(500, 6);
    List<String> log = new ArrayList<>();
    BooleanSupplier sabotage =
        () -> {
          if (StandIns.calls(product) > calls) {
            StandIns.failNext(product, opening == Opening.ADMM ? BLAS_FULL : SPARSE_FULL);
          }
          return false;
        };
    Options.Builder options = on(BackendChoice.AUTO).opening(opening).cancelled(sabotage);
    assertAgree(
        Samples.solve(problem, options.listener(logging(log, () -> {})), 16),
        Samples.solve(problem, on(BackendChoice.JAVA).opening(opening), 16));
    assertThat(log).filteredOn(line -> line.endsWith("continuing on the CPU")).hasSize(1);
  }

  @Test
  void cancellationAndFailureFreeTheDevice() {
    Problem problem = Samples.theta(20, 0.3);
    Result result =
        Samples.solve(
            problem,
            on(BackendChoice.CUDA).cancelled(() -> StandIns.calls("cublasDgemm_v2") > 5),
            0);
    assertThat(result.status()).isEqualTo(org.somm.solver.Status.INTERRUPTED);
    Listener failing =
        iteration -> {
          throw new IllegalStateException(StandIns.bytesUsed() > 0 ? "in use" : "idle");
        };
    assertThatThrownBy(() -> Samples.solve(problem, on(BackendChoice.CUDA).listener(failing), 0))
        .hasMessage("in use");
    assertThat(StandIns.bytesUsed()).isZero();
  }

  @Test
  void aSmallProblemNeverOpensTheDevice() {
    assertThat(Solver.solve(Samples.theta(10, 0.3), Options.builder().threads(1).build()).backend())
        .isEqualTo("java");
    assertThat(StandIns.called()).isEmpty();
  }

  @Test
  void workThatSuitsTheDeviceOpensItOnlyOnceThatRepays() {
    try (Backend backend = StandIns.openAutomatic(256, new ArrayList<>())) {
      // Each of these stands for 2·10⁸ operations, and opening for 5·10¹⁰.
      assertThat(IntStream.range(0, 250)).noneMatch(k -> backend.batches(10, 1000));
      assertThat(StandIns.called()).isEmpty();
      assertThat(IntStream.range(0, 2).mapToObj(k -> backend.batches(10, 1000)))
          .containsExactly(false, true);
    }
  }

  @Test
  void aDeviceThatDoesNotOpenTakesNoBatchFromTheThreads() {
    StandIns.failNext("cublasCreate_v2", BLAS_FULL);
    try (Backend backend = StandIns.openAutomatic(0, new ArrayList<>())) {
      assertThat(backend.batches(10, 1000)).isFalse();
      assertThat(StandIns.called()).contains("cublasCreate");
    }
  }

  @Test
  void aDriverChangesNoCountWhileTheDeviceIsUnusedAndFewWhenItIs() {
    Problem problem = Samples.theta(54, 0.5);
    Counts cpu = Samples.solve(problem, on(BackendChoice.JAVA).opening(Opening.ADMM), 256).counts();

    assertThat(cpu.cg()).isPositive();
    assertThat(Samples.solve(problem, on(BackendChoice.AUTO).opening(Opening.ADMM), 256).counts())
        .isEqualTo(cpu);
    assertThat(StandIns.called()).isEmpty();
    assertThat(
            (double)
                Samples.solve(problem, on(BackendChoice.CUDA).opening(Opening.ADMM), 16)
                    .counts()
                    .cg())
        .isCloseTo((double) cpu.cg(), withinPercentage(20));
  }

  @Test
  void siblingsWorkOnTheCpuWithWhatTheDeviceHasMade() {
    Backend threaded =
        (Backend)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Backend.class},
                (self, method, arguments) ->
                    method.getName().equals("threads")
                        ? 4
                        : method.invoke(Backends.open("java", 1), arguments));
    try (Backend backend =
        new CudaBackend(threaded, new Dispatcher(BackendRequest.explicit(4, 0), 0))) {
      Matrix factor = Samples.definite(backend, 30, 1);
      backend.cholesky(factor);

      assertThat(backend.threads()).isEqualTo(4);
      assertThat(
              IntStream.range(0, 4)
                  .parallel()
                  .mapToDouble(
                      k -> {
                        Backend own = backend.sibling();
                        Matrix solved = Samples.definite(own, 30, 1);
                        own.solveCholesky(factor, solved);
                        return Vectors.norm(solved.read());
                      })
                  .toArray())
          .containsExactly(Vectors.filled(4, Math.sqrt(30)), within(1e-12));
      assertThat(StandIns.called()).contains("Dpotrf").doesNotContain("Dtrsm");
    }
  }

  @Test
  void aNearestCorrelationIsRepairedOnTheChosenDeviceOrElseTheCpu() {
    List<String> log = new ArrayList<>();
    Listener shrinking = shrinking(log);
    NearestCorrelation problem = NearestCorrelation.of(Samples.symmetric(20, 1, 3));
    double expected = problem.solve(on(BackendChoice.JAVA).build()).distance();

    System.setProperty(CudaProvider.THRESHOLD_PROPERTY, "0");
    try {
      assertThat(
              problem
                  .solve(on(BackendChoice.AUTO).device(1).listener(shrinking).build())
                  .distance())
          .isCloseTo(expected, within(1e-6));
    } finally {
      System.clearProperty(CudaProvider.THRESHOLD_PROPERTY);
    }
    assertThat(log)
        .filteredOn(line -> line.startsWith("large matrices go"))
        .hasSize(2)
        .allMatch(line -> line.contains("GPU 1"));
  }

  /** Takes the memory of the device away after a step, and logs what the solver decides. */
  private static Listener shrinking(List<String> log) {
    return logging(log, () -> StandIns.setCapacity(1000));
  }

  private static Listener logging(List<String> log, Runnable afterStep) {
    return new Listener() {
      @Override
      public void iteration(Iteration iteration) {
        afterStep.run();
      }

      @Override
      public void decision(String message) {
        log.add(message);
      }
    };
  }
}
