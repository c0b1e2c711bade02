package org.somm.bench.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Another solver of plain SDPA files. It has no time limit of its own, and is killed at ours. */
public abstract sealed class PeerProcess implements SolverProcess permits CsdpProcess, SdpaProcess {
  /** min t subject to [t 1; 1 t] ⪰ 0. */
  private static final String PROBE = "1\n1\n2\n1\n0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 1\n";

  /** What OpenBLAS prints as it loads, if it is verbose. */
  private static final Pattern KERNEL = Pattern.compile("Core: (\\w+)");

  final Settings settings;
  final Scratch scratch;

  PeerProcess(Settings settings, Scratch scratch) {
    this.settings = settings;
    this.scratch = scratch;
  }

  /** Writes the parameter file, and returns the command that leaves its answer in a file. */
  abstract List<String> command(Path problem, Path output) throws IOException;

  /** Returns the answer of a process that ended by itself and left its output. */
  abstract Answer answer(Path problem, Path output, Scratch.Exit exit) throws IOException;

  @Override
  public String kernel() throws IOException, InterruptedException {
    Path problem = Files.writeString(scratch.fresh("probe.dat-s"), PROBE);
    ProcessBuilder process = process(problem, scratch.fresh("peer.out"));
    process.environment().put("OPENBLAS_VERBOSE", "2");
    String program = process.command().get(0);
    String said;
    try {
      said = scratch.run(process, settings.deadline()).complaint();
    } catch (IOException e) {
      throw new IOException(program + " does not start; Debian has coinor-csdp and sdpa", e);
    }
    Matcher kernel = KERNEL.matcher(said);
    if (!kernel.find()) {
      throw new IOException(
          program + " does not run on OpenBLAS; Debian has it as libopenblas0-pthread");
    }
    return kernel.group(1);
  }

  @Override
  public Answer solve(Path problem) throws IOException, InterruptedException {
    Path output = scratch.fresh("peer.out");
    Scratch.Exit exit = scratch.run(process(problem, output), settings.timeLimit());
    if (exit.killed()) {
      return new Answer(Answer.TIME_LIMIT, "it was killed", output, null, exit.seconds());
    }
    try {
      if (!Files.exists(output)) {
        throw new IOException("it left no solution");
      }
      return answer(problem, output, exit);
    } catch (IOException e) {
      String message = "exit code " + exit.code() + ": " + e.getMessage();
      return new Answer(Answer.CRASHED, message, output, null, exit.seconds());
    }
  }

  private ProcessBuilder process(Path problem, Path output) throws IOException {
    ProcessBuilder process =
        new ProcessBuilder(command(problem.toAbsolutePath(), output))
            .directory(output.resolveSibling("").toFile());
    return onThreads(process, settings.threads());
  }

  static ProcessBuilder onThreads(ProcessBuilder process, int threads) {
    for (String variable : List.of("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS")) {
      process.environment().put(variable, Integer.toString(threads));
    }
    return process;
  }
}
