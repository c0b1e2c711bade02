package org.somm.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.somm.linalg.Packed;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.model.Expression;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;
import org.somm.problem.Constraint.Kind;
import org.somm.problem.Problem;
import org.somm.solver.Counts;
import org.somm.solver.Iteration;
import org.somm.solver.Listener;
import org.somm.solver.Options;
import org.somm.solver.Options.BackendChoice;
import org.somm.solver.Options.Opening;
import org.somm.solver.Phase;
import org.somm.solver.Residuals;
import org.somm.solver.Result;
import org.somm.solver.Snapshot;
import org.somm.solver.Status;

/** The iterates of a solve stay on the device, and the user still sees what a CPU would show. */
@ExtendWith(StandIns.class)
class ResidenceTest {
  private static final int THRESHOLD = 40;

  /** An iteration, and the bytes that it moved. */
  private record Step(Iteration iteration, long bytes) {}

  private final List<Step> steps = new ArrayList<>();
  private final List<String> log = new ArrayList<>();
  private long moved;

  private Options.Builder traced(BackendChoice backend) {
    steps.clear();
    moved = StandIns.bytesMoved();
    return Options.builder()
        .backend(backend)
        .opening(Opening.ADMM)
        .listener(
            new Listener() {
              @Override
              public void iteration(Iteration iteration) {
                steps.add(new Step(iteration, StandIns.bytesMoved() - moved));
                moved = StandIns.bytesMoved();
              }

              @Override
              public void decision(String message) {
                log.add(message);
              }
            });
  }

  private Result onDevice(Problem problem, UnaryOperator<Options.Builder> settings) {
    Result cpu = Samples.solve(problem, settings.apply(traced(BackendChoice.JAVA)), THRESHOLD);
    Result device = Samples.solve(problem, settings.apply(traced(BackendChoice.CUDA)), THRESHOLD);
    assertThat(device.status()).isEqualTo(cpu.status());
    assertThat(device.warnings()).isEqualTo(cpu.warnings());
    if (cpu.status() == Status.OPTIMAL) {
      assertThat(device.objective())
          .isCloseTo(cpu.objective(), within(2e-8 * (1 + 2 * Math.abs(cpu.objective()))));
    }
    return device;
  }

  private long medianBytes(Phase phase) {
    long[] bytes =
        steps.stream()
            .filter(step -> step.iteration.phase() == phase)
            .mapToLong(Step::bytes)
            .sorted()
            .toArray();
    return bytes[bytes.length / 2];
  }

  @ParameterizedTest
  @ValueSource(ints = {70, 140})
  void aStepMovesOnlyVectorsOfTheLengthOfX(int order) {
    Result result = Samples.solve(Samples.maxCut(order, 10), traced(BackendChoice.CUDA), THRESHOLD);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    long vector = 8L * order;
    assertThat(medianBytes(Phase.ADMM)).isBetween(vector, 8 * vector);
    // The last step fetches the answer. The first factorisation brings a few matrices of indices.
    List<Step> later = steps.subList(result.counts().opening(), steps.size() - 1);
    assertThat(later).hasSizeGreaterThan(1);
    for (int k = 1; k < later.size(); k++) {
      int products =
          later.get(k).iteration.counts().cg() - later.get(k - 1).iteration.counts().cg();
      assertThat(later.get(k).bytes).isLessThan((2L * products + 32) * vector);
    }
    assertThat(log).anyMatch(line -> line.contains("dense Cholesky"));
  }

  @Test
  void soDoesAStepOfTheSplittingSolver() {
    List<Long> samples = new ArrayList<>();
    Problem problem = Samples.theta(54, 0.5);
    Options.Builder options =
        traced(BackendChoice.CUDA).cancelled(() -> !samples.add(StandIns.bytesMoved()));
    Counts counts = Samples.solve(problem, options, THRESHOLD).counts();
    // The solver polls before each product, and within the solve with the vector that it fetches.
    long vector = 8L * problem.variables();
    assertThat(
            IntStream.range(1, samples.size())
                .filter(i -> samples.get(i) - samples.get(i - 1) == vector))
        .hasSizeGreaterThan(counts.cg());
    assertThat(counts.cg()).isGreaterThan(20);
  }

  @Test
  void theOtherConesMoveOnlyTheirOwnRows() {
    List<Constraint> blocks =
        List.of(
            Constraint.of(Kind.NONNEGATIVE, 5, "before"),
            Constraint.of(Kind.PSD, 60, "large"),
            Constraint.of(Kind.SECOND_ORDER, 4, "between"),
            Constraint.of(Kind.PSD, 60, "another"),
            Constraint.of(Kind.PSD, 3, "after"));
    assertThat(onDevice(Samples.random(30, blocks), same -> same).status())
        .isEqualTo(Status.OPTIMAL);
    assertThat(medianBytes(Phase.ADMM)).isLessThan(8L * 500);
  }

  @Test
  void theLogShowsTheUsersResiduals() {
    ConicProgram problem = Samples.maxCut(60, 10);
    Samples.solve(problem, traced(BackendChoice.CUDA).iterationLimit(12), THRESHOLD);
    List<Step> estimated = List.copyOf(steps);
    // Points that are fetched for snapshots are measured from the user's data.
    Samples.solve(
        problem, traced(BackendChoice.CUDA).iterationLimit(12).snapshotInterval(0), THRESHOLD);
    assertThat(medianBytes(Phase.ADMM)).isGreaterThan(8L * 60 * 60);
    for (int k = 0; k < 12; k++) {
      Iteration expected = steps.get(k).iteration;
      assertThat(numbers(estimated.get(k).iteration))
          .containsExactly(numbers(expected), within(1e-5));
    }
  }

  private static double[] numbers(Iteration step) {
    Residuals residuals = step.residuals();
    return new double[] {step.objective(), residuals.primal(), residuals.dual(), residuals.gap()};
  }

  @Test
  void aSolveThatIsStoppedReturnsItsBestPointAndSavesItsLast() {
    List<Snapshot> saved = new ArrayList<>();
    ConicProgram problem = Samples.maxCut(60, 10);
    Result stopped =
        Samples.solve(
            problem,
            traced(BackendChoice.CUDA)
                .iterationLimit(30)
                .snapshots(saved::add)
                .snapshotInterval(1e6),
            THRESHOLD);
    double least =
        steps.stream().mapToDouble(step -> step.iteration.residuals().worst()).min().orElseThrow();
    assertThat(stopped.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(stopped.residuals().worst()).isCloseTo(least, withinPercentage(0.1));
    assertThat(saved).singleElement().extracting(Snapshot::iterations).isEqualTo(30);
    assertThat(problem.evaluate(saved.get(0).point().x()).objective())
        .isCloseTo(steps.get(29).iteration.objective(), within(1e-9));
    assertThat(onDevice(problem, options -> options.resume(saved.get(0))).status())
        .isEqualTo(Status.OPTIMAL);
  }

  /** With the matrix as the variable, the dual is solved. The fixed variable is far the largest. */
  @Test
  void aProblemThatPresolveRestatesStaysOnTheDeviceToo() {
    Model model = new Model();
    Variable x = model.symmetric("X", 60);
    Variable fixed = model.scalar("fixed");
    model.minimize(x.hadamard(Expression.constant(Samples.symmetric(60, 0, 1))).sum());
    model.requireEqual("diagonal", x.diagonal(), 1);
    model.requireEqual("fixed", fixed, 1e3);
    model.requirePsd("X", x);
    Result result = onDevice(model.problem(), same -> same);
    assertThat(log).anyMatch(line -> line.contains("solving the dual"));
    assertThat(medianBytes(Phase.ADMM)).isLessThan(8L * 500);
    assertThat(steps.get(result.counts().opening() - 1).iteration.objective())
        .isCloseTo(result.objective(), withinPercentage(1));
  }

  @Test
  void certificatesAreFoundOnTheDevice() {
    ConicProgram cut = Samples.maxCut(50, 10);
    ConicProgram unbounded =
        ConicProgram.of(Vectors.filled(50, -1), cut.matrix(), cut.offset(), cut.constraints());
    assertThat(onDevice(unbounded, same -> same).status()).isEqualTo(Status.UNBOUNDED);

    Model model = new Model();
    Variable x = model.vector("x", 30);
    Expression terms = Expression.constant(Samples.members(50, 30, 1)).times(x).reshape(50, 50);
    model.minimize(x.sum());
    model.requirePsd(
        "none",
        terms
            .plus(Expression.constant(Samples.symmetric(50, 0, 1)))
            .plus(Expression.identity(50).times(1.5)));
    assertThat(onDevice(model.problem(), same -> same).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void manySmallBlocksAreDecomposedTogether() {
    List<Constraint> blocks = new ArrayList<>();
    for (int k = 0; k < 40; k++) {
      blocks.add(Constraint.of(Kind.PSD, 5, "batched"));
      blocks.add(Constraint.of(k % 2 == 0 ? Kind.PSD : Kind.NONNEGATIVE, 3, "too small"));
    }
    Counts counts = onDevice(Samples.random(40, blocks), same -> same).counts();
    assertThat(StandIns.calls("cusolverDnDsyevjBatched"))
        .isEqualTo(counts.opening() + counts.eigendecompositions());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLowRankCourseMultipliesOnTheDevice(boolean withGeneralEquations) {
    int order = 500;
    ConicProgram cut = Samples.maxCut(order, 6);
    int count = order + (withGeneralEquations ? 5 : 0);
    SparseMatrix.Builder matrix = SparseMatrix.builder(cut.offset().length, count);
    cut.matrix().forEach(matrix::add);
    for (int j = order; j < count; j++) {
      matrix.add(Packed.index(order, j - order, 100), j, 1);
    }
    Problem problem =
        ConicProgram.of(
            Arrays.copyOf(cut.cost(), count), matrix.build(), cut.offset(), cut.constraints());
    Options.Builder options = Options.builder().backend(BackendChoice.JAVA);
    Result cpu = Samples.solve(problem, options, THRESHOLD);
    Result device = Samples.solve(problem, options.backend(BackendChoice.CUDA), THRESHOLD);
    assertThat(device.status()).isEqualTo(Status.OPTIMAL);
    assertThat(device.objective()).isCloseTo(cpu.objective(), withinPercentage(4e-6));
    assertThat((double) device.counts().cg()).isCloseTo(cpu.counts().cg(), withinPercentage(20));
    assertThat(StandIns.calls("cusparseSpMM"))
        .isEqualTo((withGeneralEquations ? 2L : 1L) * device.counts().cg());
  }
}
