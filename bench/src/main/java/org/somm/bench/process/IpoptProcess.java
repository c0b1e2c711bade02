package org.somm.bench.process;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.somm.io.text.TextFiles;

/**
 * Runs Ipopt on one thread, through a driver that is called as {@code DRIVER FILE.nl SECONDS
 * TOLERANCE} and prints Ipopt's return code, the objective, the iterations and the seconds.
 */
public record IpoptProcess(Path driver, Scratch scratch) {
  /**
   * How Ipopt did.
   *
   * @param failure why it has no solution, or nothing
   */
  public record Run(String failure, double objective, int iterations) {
    /** Returns a run without a solution. */
    public static Run failed(String failure) {
      return new Run(failure, Double.NaN, 0);
    }

    /** Tells whether Ipopt met its tolerance. */
    public boolean solved() {
      return failure.isEmpty();
    }
  }

  /** The name of the driver on the path. */
  public static final String NAME = "ipopt_nl";

  private static final Pattern ANSWER = Pattern.compile("(?m)^(-?\\d+) (\\S+) (\\d{1,9}) \\S+$");

  /** Returns the driver that is on the path. */
  public static Optional<Path> onPath() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .map(folder -> Path.of(folder, NAME))
        .filter(IpoptProcess::isProgram)
        .findFirst();
  }

  /** Tells whether a file can be run. */
  public static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }

  /** Solves a problem, which may be gzipped. */
  public Run solve(Path problem, Settings settings) throws IOException, InterruptedException {
    Path plain = scratch.fresh("ipopt.nl");
    try (InputStream in = TextFiles.bytes(problem)) {
      Files.copy(in, plain);
    }
    ProcessBuilder process =
        new ProcessBuilder(
            driver.toAbsolutePath().toString(),
            plain.toString(),
            Double.toString(settings.timeLimit()),
            Double.toString(settings.tolerance()));
    Scratch.Exit exit = scratch.run(PeerProcess.onThreads(process, 1), settings.deadline());
    Matcher answer = ANSWER.matcher(Files.readString(exit.output()));
    if (exit.code() != 0 || !answer.find()) {
      return Run.failed("exit code " + exit.code() + " and no answer " + exit.complaint());
    }
    if (!answer.group(1).equals("0")) {
      return Run.failed("return code " + answer.group(1));
    }
    try {
      return new Run("", Double.parseDouble(answer.group(2)), Integer.parseInt(answer.group(3)));
    } catch (NumberFormatException e) {
      return Run.failed("the objective " + answer.group(2));
    }
  }
}
