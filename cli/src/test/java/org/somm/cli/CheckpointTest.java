package org.somm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.somm.cli.Outcome.example;
import static org.somm.cli.Processes.objective;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.cli.checkpoint.Checkpoint;
import org.somm.cli.checkpoint.Checkpointer;
import org.somm.io.InputException;
import org.somm.problem.Solution;
import org.somm.solver.Counts;
import org.somm.solver.Options;
import org.somm.solver.Snapshot;

class CheckpointTest {
  static final Path STORED = Outcome.ROOT.resolve("cli/src/test/resources/stored");
  private static final Path PENTAGON = STORED.resolve("pentagon.dat-s");

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void nameTheFile() {
    file = folder.resolve("state.ckpt");
  }

  /** Runs a command with the checkpoint, and stops it once its log matches {@code stop}. */
  private Outcome run(String command, Path input, String options, String stop) {
    List<String> line = new ArrayList<>(List.of(command, input.toString(), "--threads=1"));
    line.addAll(List.of("--json=-", "--checkpoint=" + file));
    line.addAll(List.of(options.split(" ")));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    Console console =
        new Console(
            new PrintStream(out, true, UTF_8),
            new PrintStream(log, true, UTF_8),
            () -> stop != null && log.toString(UTF_8).matches("(?s).*" + stop + ".*"));
    int code = Main.run(console, line.toArray(String[]::new));
    return new Outcome(code, out.toString(UTF_8), log.toString(UTF_8));
  }

  @ParameterizedTest
  @CsvSource({
    "solve, pentagon.dat-s, --opening=interior, ' 3 +interior', INTERIOR",
    "solve, pentagon.dat-s, --opening=admm, ' 1 +admm', ADMM",
    "solve, pentagon.dat-s, --opening=none, ' 1 +multiplier', MULTIPLIER",
    "solve, utility.nl, --opening=interior, ' 2 +interior', NONLINEAR_INTERIOR",
    "solve, bilinear.json, --starts=3, 'start 2 of 3.*[0-9] interior', NONLINEAR_INTERIOR",
    "nearcorr, assets.csv, --opening=none, ' 1 +multiplier', MULTIPLIER",
    "control, crane.json, --objective=lq, 'start 3:', NONLINEAR_INTERIOR",
    "control, crane.json, --objective=h2, 'BMI:', NONLINEAR_INTERIOR"
  })
  void resumesInEachPhaseToTheSameAnswer(
      String command, String name, String options, String stop, Snapshot.Stage stage)
      throws IOException {
    Outcome whole = run(command, example(name), options, null);
    Files.delete(file);

    Outcome stopped = run(command, example(name), options, stop);
    assertThat(stopped.code()).as(stopped.err()).isEqualTo(4);
    assertThat(Outcome.fields(stopped.out())).containsEntry("/status", "interrupted");
    Snapshot state = Checkpoint.read(file).state();
    assertThat(state.stage()).isEqualTo(stage);

    Outcome resumed = run(command, example(name), options, null);
    assertThat(resumed.code()).as(resumed.err()).isZero();
    assertThat(resumed.err())
        .containsOnlyOnce("resuming after iteration " + state.iterations())
        .doesNotContain("start 1:", "start 2:", "start 2 of");
    assertThat(objective(Outcome.fields(resumed.out())))
        .isCloseTo(objective(Outcome.fields(whole.out())), withinPercentage(1e-4));
    assertThat(run(command, example(name), options, null).code()).isZero();
  }

  @Test
  void aStopBeforeTheFirstIterationLeavesAUsableFile() throws IOException {
    assertThat(run("solve", PENTAGON, "--tol=1e-8", "").code()).isEqualTo(4);
    assertThat(Checkpoint.read(file).state()).isNull();
    assertThat(run("solve", PENTAGON, "--tol=1e-8", null).code()).isZero();
  }

  @Test
  void aFinishedSolveGoesOnToATighterTolerance() throws IOException {
    run("solve", PENTAGON, "--tol=1e-3", null);
    Outcome tighter = run("solve", PENTAGON, "--tol=1e-10", null);
    assertThat(tighter.err()).contains("resuming after");
    assertThat(objective(Outcome.fields(tighter.out())))
        .isCloseTo(Math.sqrt(5), withinPercentage(1e-7));
  }

  @Test
  void resumesFromAStoredFileOfVersion1() throws IOException {
    Files.copy(STORED.resolve("checkpoint-1"), file);
    Outcome resumed = run("solve", PENTAGON, "--tol=1e-8", null);
    assertThat(resumed.err()).contains("resuming after iteration 3");
    assertThat(objective(Outcome.fields(resumed.out())))
        .isCloseTo(Math.sqrt(5), withinPercentage(1e-5));
  }

  @Test
  void findsOutEveryChangedByteAndEveryCut() throws IOException {
    byte[] good = Files.readAllBytes(STORED.resolve("checkpoint-1"));
    for (int k = 0; k < good.length; k++) {
      byte[] changed = good.clone();
      changed[k] ^= (byte) (1 << (k % 8));
      for (byte[] bad :
          List.of(changed, Arrays.copyOf(good, k), Arrays.copyOf(good, good.length + 1))) {
        Files.write(file, bad);
        assertThatThrownBy(() -> Checkpoint.read(file))
            .isInstanceOf(InputException.class)
            .hasMessageContainingAll("state.ckpt", "damaged");
      }
    }
  }

  @Test
  void keepsLongVectorsAndASeparateBestPoint() throws IOException {
    double[] values = new Random(1).doubles(50_001).toArray();
    Solution point = new Solution(values, new double[0], new double[0]);
    Solution best = new Solution(new double[] {1}, values, values);
    Counts counts = new Counts(1, 2, 3, 4, 5);
    Checkpoint written =
        new Checkpoint("f", new Snapshot(Snapshot.Stage.ADMM, point, 0.5, best, counts, 6, 7));
    written.write(file);
    assertThat(Checkpoint.read(file)).usingRecursiveComparison().isEqualTo(written);
  }

  private void assertRefusedUntouched(String command, Path input, String options, String cause)
      throws IOException {
    byte[] before = Files.readAllBytes(file);
    run(command, input, options, null).assertRefused("state.ckpt: " + cause);
    assertThat(file).hasBinaryContent(before);
  }

  @Test
  void refusesWhatIsNotItsOwnAndLeavesItUntouched() throws IOException {
    String other = "this checkpoint belongs to another problem";
    run("solve", Processes.maxCut(folder.resolve("a.dat-s"), 8, 1), "--tol=1e-3", null);
    Path sameSize = Processes.maxCut(folder.resolve("a.dat-s"), 8, 2);
    assertRefusedUntouched("solve", sameSize, "--tol=1e-3", other);
    Files.delete(file);
    run("nearcorr", example("assets.csv"), "--min-eigenvalue=0.01", null);
    assertRefusedUntouched("nearcorr", example("assets.csv"), "--min-eigenvalue=0.02", other);
    Files.delete(file);
    run("control", example("crane.json"), "--objective=lq", "start 1:");
    assertRefusedUntouched("control", example("crane.json"), "--objective=h2", other);
    Files.writeString(file, "my notes");
    assertRefusedUntouched("solve", PENTAGON, "--tol=1e-3", "this is not a checkpoint");
    Outcome.solve(sameSize, "--checkpoint", sameSize).assertRefused("is the input");
    Outcome.solve(PENTAGON, "--checkpoint", file, "--json", file).assertRefused("another output");
    Outcome.solve(PENTAGON, "--checkpoint-interval", 1).assertRefused("no --checkpoint");
  }

  @Test
  void savesOnASignalWhileTheSolverIsStillBusy() throws Exception {
    Snapshot state = Checkpoint.read(STORED.resolve("checkpoint-1")).state();
    AtomicBoolean signal = new AtomicBoolean();
    int saved =
        new Checkpointer(file, "f", 1e9, message -> {})
            .solve(
                Options.builder().cancelled(signal::get).build(),
                options -> {
                  options.snapshots().accept(state);
                  signal.set(true);
                  try {
                    Processes.await("the checkpoint", () -> Files.exists(file));
                    return Processes.iterations(file);
                  } catch (Exception e) {
                    throw new AssertionError(e);
                  }
                });
    assertThat(saved).isEqualTo(3);
  }

  @Test
  void aFileThatCannotBeWrittenCostsOneWarning() throws IOException {
    List<String> warnings = new ArrayList<>();
    Checkpointer lost = new Checkpointer(folder.resolve("gone/a"), "f", 0, warnings::add);
    assertThat(lost.<String>solve(Options.defaults(), options -> "answer")).isEqualTo("answer");
    assertThat(warnings).singleElement().asString().contains("gone");
  }

  @ParameterizedTest
  @CsvSource({"TERM", "INT", "USR1"})
  @EnabledOnOs(OS.LINUX)
  void aSignalSavesTheStateAndExitsWith4(String signal) throws Exception {
    Path problem = Processes.maxCut(folder.resolve("a.dat-s"), 150, 1);
    try (Processes processes = new Processes(folder, Map.of())) {
      Processes.Started somm =
          processes.somm(
              "solve", problem, "--checkpoint", file, "--backend=java", "--opening=admm");
      Processes.await("an iteration", () -> somm.text().matches("(?s).* 1 +admm.*"));
      assertThat(file).doesNotExist();
      processes.signal(signal, somm.process().pid());
      assertThat(somm.end().code()).isEqualTo(4);
    }
    assertThat(Processes.iterations(file)).isPositive();
  }
}
