package org.somm.bench.check;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.somm.bench.process.Scratch;
import org.somm.io.InputException;

/** An outside checker, which is called as {@code SCRIPT PROBLEM SOLUTION} and prints JSON. */
record Script(List<String> command, Scratch scratch) {
  /** Seconds; ample for two eigendecompositions of any block that a solver gets through. */
  private static final double DEADLINE = 1800;

  /** Returns the command for an executable file, or for a ".py" file with {@code python3}. */
  static List<String> commandFor(Path script) throws InputException {
    String path = script.toAbsolutePath().toString();
    if (!Files.isRegularFile(script)) {
      throw new InputException(script, 0, "there is no such file");
    }
    if (Files.isExecutable(script)) {
      return List.of(path);
    }
    if (path.endsWith(".py")) {
      return List.of("python3", path);
    }
    throw new InputException(script, 0, "the checker is neither executable nor a .py file");
  }

  static double number(JsonNode node) {
    return node.isNumber() ? node.doubleValue() : Double.NaN;
  }

  JsonNode run(Path problem, Path solution) throws IOException, InterruptedException {
    List<String> call = new ArrayList<>(command);
    Collections.addAll(call, problem.toAbsolutePath().toString(), solution.toString());
    Scratch.Exit exit = scratch.run(new ProcessBuilder(call), DEADLINE);
    if (exit.code() != 0) {
      throw new IOException("the checker's exit code is " + exit.code() + ": " + exit.complaint());
    }
    try {
      return new ObjectMapper().readTree(exit.output().toFile());
    } catch (JsonProcessingException e) {
      throw new IOException("the checker printed malformed JSON", e);
    }
  }
}
