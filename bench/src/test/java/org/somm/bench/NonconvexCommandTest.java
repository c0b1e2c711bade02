package org.somm.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.bench.check.PublicData;
import org.somm.bench.process.IpoptProcess;
import org.somm.bench.process.Scratch;

class NonconvexCommandTest {
  /** min x + y subject to xy ≥ 1 and x, y ≥ 0, which is 2. */
  private static final String HYPERBOLA =
      """
      {"format": "somm-poly/1", "variables": 2, "start": [2, 3], "lower": [0, 0],
       "minimize": [{"x": [0], "c": 1}, {"x": [1], "c": 1}],
       "constraints": [{"cone": "nonnegative", "size": 1, "terms": [
         {"x": [0, 1], "entries": [[0, 1]]}, {"x": [], "entries": [[0, -1]]}]}]}
      """;

  /** min (x − 1)² + 2. */
  private static final String PARABOLA =
      """
      g3 0 1 0
       1 0 1 0 0
       0 1
       0 0
       0 1 0
       0 0 0 1
       0 0 0 0 0
       0 1
       0 0
       0 0 0 0 0
      O0 0
      o0
      o5
      o0
      v0
      n-1
      n2
      n2
      b
      3
      G0 1
      0 0
      """;

  private static final String PLANT =
      """
      {"A": [[-1]], "B": [[1]], "C": [[1]], "B1": [[1]], "C1": [[1], [0]],
       "D11": [[0], [0]], "D12": [[0], [1]], "D21": [[0]]}
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeData() throws IOException {
    for (String name : new String[] {"nlsdp/chain-1", "bmi/lq-A", "bmi/hinf-A", "power/case1"}) {
      write("data/" + name + ".json", HYPERBOLA);
    }
    write("data/nlsdp/reference.tsv", "file\tobjective\nchain-1.json\t2\n");
    write("data/bmi/reference.tsv", "file\tobjective\nlq-A.json\t1.9\nhinf-A.json\t1.95\n");
    write("data/power/relaxation.dat-s", "not a problem of the row");
    write("data/compleib/A.json", PLANT);
    write("data/cute/bowl.nl", PARABOLA);
    write("data/cute/reference.tsv", "file\tobjective\tipopt_iterations\nbowl.nl\t2\t17\n");
  }

  @Test
  void printsEveryRowBesideItsTarget() throws IOException {
    String out = run("--masses", 2, "--somm", Outcome.launcher(folder)).expect(0);
    assertThat(out)
        .containsPattern("nlsdp +chain-1 +optimal +(2\\.0000|1\\.9999)")
        .containsPattern("nlsdp +partial +1 +>= 1 +of 1 optimal at the reference")
        .containsPattern("lq +partial +0 +>= 74")
        .containsPattern("hinf +partial +1 +>= 60 +of 1 feasible")
        .containsPattern("power +partial +1 +>= 1 ")
        .containsPattern("cute +partial +1 +>= 290")
        .containsPattern("control +hinf-A +\\w+ +0\\.7071")
        .containsPattern("no-opening +partial +1 +>= 1 ")
        .containsPattern("large-chain +generated-chain-2 +optimal")
        .containsPattern("large-chain +partial +[\\d.]+ +<= 1000 ")
        .contains("NO ANSWER WAS CHECKED", "faults: 0");
  }

  @Test
  void aMissedTargetFailsOnlyAWholeRow() {
    assertThat(run("--rows", "lq").expect(1)).containsPattern("lq +MISSED +0 +>= 74");
    assertThat(run("--problems", "lq-A").expect(0)).contains("partial").doesNotContain("chain-1");
  }

  @ParameterizedTest
  @CsvSource({
    "2, 1e-7, 0, power +met +1 ",
    "2, 1e-5, 1, (?s)power +MISSED +0 .*case1: NOT CONFIRMED: the violation is 1.00e-05",
    "2.1, 0, 1, (?s)power +MISSED +0 .*case1: NOT CONFIRMED: the objective is 2.1",
    "2, null, 1, (?s)power +MISSED +0 .*case1: NOT CONFIRMED: the violation is NaN"
  })
  void onlyAConfirmedAnswerCounts(String objective, String violation, int code, String pattern)
      throws IOException {
    script(
        "tools/check_polynomial.py",
        "grep -q '\"x\"' \"$2\" && echo '{\"objective\": %s, \"violation\": %s}'"
            .formatted(objective, violation));
    assertThat(run("--rows", "power").expect(code)).containsPattern(pattern);
  }

  @Test
  void ipoptGetsTheSameLimitsAndOneThread() throws IOException {
    Path driver =
        script(
            "driver",
            "[ \"$2 $3 $OMP_NUM_THREADS\" = '9.0 1.0E-8 1' ] && grep -q g3 \"$1\" && echo 0 5 23 0");
    assertThat(run("--problems", "bowl", "--ipopt", driver, "--time-limit", 9).expect(0))
        .contains("in 23 steps", "0 are worse than Ipopt's and 1 better", "Ipopt was run");
    assertThat(run("--problems", "bowl", "--ipopt", script("fails", "echo -1 5 3 0")).expect(0))
        .contains("Ipopt: return code -1", "on the 0 that both solve");
  }

  @Test
  void withoutIpoptItsRecordedStepsAreUsed() {
    assumeTrue(IpoptProcess.onPath().isEmpty(), "Ipopt's driver is on the path");
    assertThat(run("--problems", "bowl").expect(0)).contains("in 17 steps", "Ipopt was not run");
  }

  @Test
  void anUnreadableProblemIsAFault() throws IOException {
    write("data/power/case1.json", "{");
    assertThat(run("--problems", "case1").expect(1)).contains("faults: 1", "case1.json");
  }

  @Test
  void refusesBadInputBeforeAnySolve() throws IOException {
    run("--rows", "sdplib").refuses("sdplib");
    run("--rows", "lq", "--problems", "chain-1").refuses("no chosen row has the problem chain-1");
    run("--time-limit", 0).refuses("--time-limit must be positive");
    run("--masses", 0).refuses("--masses must be at least 1");
    run("--ipopt", folder).refuses("not an executable file");
    Outcome.of("nonconvex", folder.resolve("none")).refuses("no such folder");
    script("tools/check_polynomial.py", "echo no numpy >&2; exit 1");
    run().refuses("no numpy");
    Files.delete(folder.resolve("data/compleib/A.json"));
    run().refuses("A.json");
    Files.delete(folder.resolve("data/bmi/lq-A.json"));
    run().refuses("no problem of the row lq");
  }

  @Test
  void theRealCheckerConfirmsAPublicProblem() throws Exception {
    PublicData.file("../tools/check_polynomial.py");
    assumeTrue(succeeds("python3 -c 'import numpy'"), "python3 has no numpy");
    Outcome outcome =
        Outcome.of("nonconvex", PublicData.file(""), "--rows", "nlsdp", "--problems", "chain-5");
    assertThat(outcome.expect(0)).containsPattern("nlsdp +partial +1 ").contains("were checked by");
  }

  @Test
  void theRealIpoptSolvesAGzippedProblem() throws Exception {
    Path source = PublicData.file("../tools/ipopt_nl.c");
    Path driver = folder.resolve("ipopt_nl");
    String build =
        "gcc '%s' -I/usr/include/coin -I/usr/include/ampl-netlib-solvers -lipopt -lamplsolver -lm"
            + " -ldl -o '%s'";
    assumeTrue(succeeds(build.formatted(source, driver)), "Ipopt's driver does not build");
    Files.copy(PublicData.file("cute/allinitu.nl.gz"), folder.resolve("data/cute/zipped.nl.gz"));
    assertThat(run("--problems", "zipped", "--ipopt", driver).expect(0))
        .containsPattern("Ipopt: 5\\.74438\\d+ in \\d+ steps");
  }

  private static boolean succeeds(String command) throws IOException, InterruptedException {
    try (Scratch scratch = new Scratch()) {
      return scratch.run(new ProcessBuilder("sh", "-c", command), 60).code() == 0;
    }
  }

  private Outcome run(Object... options) {
    Stream<Object> command = Stream.of("nonconvex", folder.resolve("data"));
    return Outcome.of(Stream.concat(command, Stream.of(options)).toArray());
  }

  private Path script(String name, String body) throws IOException {
    Path file = write(name, "#!/bin/sh\n" + body + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file;
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
