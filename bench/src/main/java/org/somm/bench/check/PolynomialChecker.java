package org.somm.bench.check;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.somm.bench.process.Scratch;

/**
 * Confirms answers to polynomial problems by {@code SCRIPT PROBLEM SOLUTION}, which prints a JSON
 * object with "objective" and "violation".
 */
public final class PolynomialChecker {
  /** min x, which is 2 at the solution below. */
  private static final String PROBE =
      "{\"format\": \"somm-poly/1\", \"variables\": 1, \"minimize\": [{\"x\": [0], \"c\": 1}]}";

  private final Script script;

  private PolynomialChecker(Script script) {
    this.script = script;
  }

  /** Tries the script once, so that a missing library does not spoil a long run. */
  public static PolynomialChecker prepare(Path file, Scratch scratch)
      throws IOException, InterruptedException {
    Script script = new Script(Script.commandFor(file), scratch);
    try {
      script.run(
          Files.writeString(scratch.fresh("probe.json"), PROBE),
          Files.writeString(scratch.fresh("probe-solution.json"), "{\"x\": [2]}"));
    } catch (IOException e) {
      throw new IOException(file + " does not run: " + e.getMessage(), e);
    }
    return new PolynomialChecker(script);
  }

  /** Says why the solution is not confirmed as a feasible point with this objective, if so. */
  public Optional<String> objection(Path problem, Path solution, double objective, double tolerance)
      throws InterruptedException {
    JsonNode found;
    try {
      found = script.run(problem, solution);
    } catch (IOException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
    double violation = Script.number(found.path("violation"));
    double recomputed = Script.number(found.path("objective"));
    if (!(violation <= tolerance)) {
      return Optional.of(String.format(Locale.ROOT, "the violation is %.2e", violation));
    }
    return Math.abs(recomputed - objective) <= tolerance * (1 + Math.abs(objective))
        ? Optional.empty()
        : Optional.of("the objective is " + recomputed);
  }
}
