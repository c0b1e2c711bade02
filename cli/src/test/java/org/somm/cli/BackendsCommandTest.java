package org.somm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.somm.linalg.contract.BackendContract;
import org.somm.linalg.contract.Check;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.solver.Options;

class BackendsCommandTest {
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();

  private boolean selfTest(List<Check> checks) {
    try (Backend backend = Backends.open("java", 1)) {
      return new SelfTest(new PrintStream(output, true, UTF_8), checks, 0).run(backend).isPresent();
    }
  }

  @Test
  void aSoundBackEndIsTimed() {
    assertThat(selfTest(BackendContract.checks().subList(0, 3))).isTrue();
    assertThat(output.toString(UTF_8))
        .contains("java: 3 of 3 checks passed", "Cholesky", "checks at order 128 passed")
        .containsPattern("128( +\\d+\\.\\d\\d){3}");
  }

  @Test
  void eachBackEndEndsWithAWholeSolve() {
    assertThat(
            new TrialSolves(new PrintStream(output, true, UTF_8), Options.defaults())
                .run(Map.of("java", 30)))
        .isTrue();
    assertThat(output.toString(UTF_8)).containsPattern("java +30 .* optimal").doesNotContain("GPU");
  }

  @Test
  void aSolveThatFallsShortFailsTheSelfTest() {
    Options brief = Options.builder().iterationLimit(2).build();
    assertThat(new TrialSolves(new PrintStream(output, true, UTF_8), brief).run(Map.of("java", 30)))
        .isFalse();
    assertThat(output.toString(UTF_8)).contains("iteration_limit");
  }

  @Test
  void aFailedCheckIsNamed() {
    Check oblong = new Check("oblong", backend -> backend.cholesky(backend.matrix(1, 2)));
    assertThat(selfTest(List.of(BackendContract.checks().get(0), oblong))).isFalse();
    assertThat(output.toString(UTF_8))
        .contains("FAILED oblong", "not square", "1 of 2")
        .doesNotContain("Cholesky");
  }

  /** No machine has so many devices, so this holds with a GPU too. */
  @Test
  void anExplicitChoiceThatCannotLoadIsAnError() {
    String problem = Outcome.ROOT.resolve("examples/pentagon.dat-s").toString();
    for (Outcome outcome :
        List.of(
            Outcome.of("backends", "--selftest", "--backend", "cuda", "--device", "9999"),
            Outcome.of("solve", problem, "--backend", "cuda", "--device", "9999"))) {
      assertThat(outcome.code()).isEqualTo(2);
      assertThat(outcome.err()).hasLineCount(1).containsAnyOf("NVIDIA", "CUDA", "JCuda");
    }
  }

  @Test
  void aNegativeDeviceIsRefused() {
    assertThat(Outcome.of("backends", "--device", "-1").err()).contains("--device:", "at least 0");
  }
}
