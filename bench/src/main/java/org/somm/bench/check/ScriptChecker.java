package org.somm.bench.check;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.somm.bench.process.Scratch;
import org.somm.bench.suite.Instance;
import org.somm.io.InputException;

/**
 * Takes the errors from {@code SCRIPT PROBLEM SOLUTION}, which prints a JSON object with
 * "objective" and the array "dimacs".
 */
public final class ScriptChecker implements Checker {
  private static final int ERRORS = 6;

  private final Script script;

  /** Creates a checker from an executable file, or from a ".py" file for {@code python3}. */
  public ScriptChecker(Path script, Scratch scratch) throws InputException {
    this(Script.commandFor(script), scratch);
  }

  ScriptChecker(List<String> command, Scratch scratch) {
    script = new Script(command, scratch);
  }

  @Override
  public Errors check(Instance instance, Path solution) throws IOException, InterruptedException {
    JsonNode found = script.run(instance.file(), solution);
    double[] dimacs = found.path("dimacs").valueStream().mapToDouble(Script::number).toArray();
    if (dimacs.length != ERRORS) {
      throw new IOException("the checker printed no array \"dimacs\" of six errors");
    }
    return new Errors(Script.number(found.path("objective")), dimacs);
  }
}
