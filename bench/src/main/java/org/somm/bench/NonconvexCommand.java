package org.somm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.somm.bench.check.PolynomialChecker;
import org.somm.bench.nonconvex.Family;
import org.somm.bench.nonconvex.Survey;
import org.somm.bench.nonconvex.Trials;
import org.somm.bench.process.IpoptProcess;
import org.somm.bench.process.Scratch;
import org.somm.bench.process.SommProcess;
import org.somm.bench.suite.Instance;
import org.somm.bench.targets.Figure;
import org.somm.io.InputException;
import org.somm.solver.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bench/run nonconvex}: holds the nonlinear solver against its targets. */
@Command(
    name = "nonconvex",
    description = "Solve nonconvex problems from natural starts, and compare with the targets.",
    sortOptions = false)
final class NonconvexCommand implements Callable<Integer> {
  private static final int MASSES = 250;

  @Spec CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "DATA", description = "The folder of public problems.")
  Path data = Path.of("");

  @Option(
      names = "--rows",
      paramLabel = "ROW",
      split = ",",
      description = "Only these of ${COMPLETION-CANDIDATES}.")
  List<Family> rows = new ArrayList<>();

  @Option(
      names = "--problems",
      paramLabel = "NAME",
      split = ",",
      description = "Only these problems, such as chain-5 or lq-AC1.")
  List<String> problems = new ArrayList<>();

  @Option(
      names = "--time-limit",
      paramLabel = "S",
      description = "Seconds for each problem (${DEFAULT-VALUE}).")
  double timeLimit = 600;

  @Option(
      names = "--ipopt",
      paramLabel = "FILE",
      description = "Ipopt's driver (" + IpoptProcess.NAME + " on the path).")
  @Nullable Path ipopt;

  @Option(
      names = "--masses",
      paramLabel = "N",
      description = "The size of the generated chain (${DEFAULT-VALUE}).")
  int masses = MASSES;

  @Option(names = "--somm", paramLabel = "FILE", description = "The launcher for that chain.")
  Path launcher = SommProcess.ownLauncher();

  @Override
  public Integer call() throws IOException, InterruptedException {
    double seconds = Selection.settings(spec, 1, timeLimit, 1).timeLimit();
    if (masses < 1) {
      throw new ParameterException(spec.commandLine(), "--masses must be at least 1");
    }
    if (ipopt != null && !IpoptProcess.isProgram(ipopt)) {
      throw new InputException(ipopt, 0, "it is not an executable file");
    }
    Map<Family, List<Instance>> chosen = choose();
    Path driver = ipopt != null ? ipopt : IpoptProcess.onPath().orElse(null);
    Path script = data.toAbsolutePath().normalize().resolveSibling("tools/check_polynomial.py");
    try (Scratch scratch = new Scratch()) {
      PolynomialChecker checker =
          Files.exists(script) ? PolynomialChecker.prepare(script, scratch) : null;
      NonconvexTable table = new NonconvexTable(spec.commandLine().getOut());
      Survey survey =
          new Survey(
              new Trials(checker, scratch),
              Options.builder().timeLimit(seconds).threads(1).build(),
              driver == null ? null : new IpoptProcess(driver, scratch),
              table);
      Map<Family, List<Figure>> figures = new EnumMap<>(Family.class);
      for (Map.Entry<Family, List<Instance>> row : chosen.entrySet()) {
        figures.put(
            row.getKey(),
            row.getKey() == Family.LARGE_CHAIN
                ? List.of(survey.largeChain(masses, launcher))
                : survey.measure(row.getKey(), row.getValue()));
      }
      String checking =
          checker == null
              ? "NO ANSWER WAS CHECKED, as " + script + " is missing"
              : "polynomial answers were checked by " + script;
      boolean whole = problems.isEmpty() && masses == MASSES;
      return table.summarise(figures, whole, checking) ? 0 : Main.FAILED;
    }
  }

  /** Finds every problem before the first solve, so that a long run does not end in a refusal. */
  private Map<Family, List<Instance>> choose() throws IOException {
    if (!Files.isDirectory(data)) {
      throw new InputException(data, 0, "there is no such folder");
    }
    Map<Family, List<Instance>> chosen = new EnumMap<>(Family.class);
    Set<String> unknown = new LinkedHashSet<>(problems);
    for (Family family : rows.isEmpty() ? List.of(Family.values()) : rows) {
      List<Instance> instances =
          family.instances(data).stream().filter(one -> isChosen(one.stem())).toList();
      List<String> names =
          family == Family.LARGE_CHAIN
              ? List.of(Trials.chainName(masses))
              : instances.stream().map(Instance::stem).toList();
      if (names.stream().anyMatch(this::isChosen)) {
        chosen.put(family, instances);
        names.forEach(unknown::remove);
      }
    }
    if (!unknown.isEmpty()) {
      throw new IOException("no chosen row has the problem " + String.join(" or ", unknown));
    }
    for (Instance bmi : chosen.getOrDefault(Family.CONTROL, List.of())) {
      if (!Files.isRegularFile(Survey.plantOf(bmi))) {
        throw new InputException(Survey.plantOf(bmi), 0, "there is no such file");
      }
    }
    return chosen;
  }

  private boolean isChosen(String name) {
    return problems.isEmpty() || problems.contains(name);
  }
}
