package org.somm.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.somm.linalg.BackendUnavailableException;
import org.somm.linalg.contract.BackendContract;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.BackendRequest;
import org.somm.linalg.dense.Backends;
import org.somm.solver.Options;
import picocli.CommandLine.Model.CommandSpec;

/** {@code somm backends}. */
final class BackendsCommand implements Command {
  private final CommandSpec spec =
      Argument.command("backends", "List the back ends that load, and why the others do not.");
  private final Argument selfTest =
      Argument.flag(spec, "--selftest", "Check each back end, time it, and solve a problem on it.");
  private final Argument only =
      Argument.option(
          spec, "--backend", "NAME", "Only native, java or cuda; an error if it cannot load.");
  private final Argument device = deviceOption(spec);

  static Argument deviceOption(CommandSpec command) {
    return Argument.option(
        command, "--device", "N", "The GPU, counted from 0 among the visible ones (0).");
  }

  BackendsCommand() {
    spec.usageMessage()
        .footerHeading("%nExamples:%n")
        .footer("  somm backends", "  somm backends --selftest --backend cuda");
  }

  @Override
  public CommandSpec spec() {
    return spec;
  }

  @Override
  public int run(Console console) {
    Options.Builder settings = Options.builder();
    device.ifGiven(() -> settings.device(device.integer()));
    Options options = settings.build();
    BackendRequest request = BackendRequest.explicit(options.threads(), options.device());
    List<String> loaded = list(console, request);
    return !selfTest.isGiven() || test(console, loaded, request, options)
        ? ExitCode.SUCCESS
        : ExitCode.FAULT;
  }

  private static boolean test(
      Console console, List<String> loaded, BackendRequest request, Options options) {
    List<String> names = new ArrayList<>(loaded);
    if (names.equals(List.of("cuda"))) {
      // Only beside the CPU does a device show whether it pays.
      try (Backend cpu = Backends.openBest(1, message -> {})) {
        names.add(cpu.name());
      }
    }
    SelfTest test = new SelfTest(console.out(), BackendContract.checks(), SelfTest.PATIENCE);
    Map<String, Integer> orders = new LinkedHashMap<>();
    for (String name : names) {
      // Without a threshold, the checks' small matrices reach a device too.
      try (Backend backend = Backends.open(name, request.withThreshold(0))) {
        // A solve takes about a hundred decompositions, so it gets the order before the last.
        test.run(backend).ifPresent(last -> orders.put(name, last / 2));
      }
    }
    return orders.size() == names.size() && new TrialSolves(console.out(), options).run(orders);
  }

  /** Prints a line for each back end, and returns the names of those that load. */
  private List<String> list(Console console, BackendRequest request) {
    List<String> loaded = new ArrayList<>();
    for (String name : names()) {
      try (Backend backend = Backends.open(name, request)) {
        boolean first = loaded.isEmpty() && !only.isGiven();
        print(console, name, first ? "default" : "available", backend.description());
        loaded.add(name);
      } catch (BackendUnavailableException e) {
        if (only.isGiven()) {
          throw e;
        }
        print(console, name, "unavailable", String.valueOf(e.getMessage()));
      }
    }
    return loaded;
  }

  private List<String> names() {
    if (!only.isGiven()) {
      return Backends.NAMES;
    }
    Options.BackendChoice choice =
        only.choice(
            List.of(
                Options.BackendChoice.NATIVE,
                Options.BackendChoice.JAVA,
                Options.BackendChoice.CUDA));
    return List.of(Argument.spelling(choice, '-'));
  }

  private static void print(Console console, String name, String state, String detail) {
    console.out().println(String.format("%-7s %-12s %s", name, state, detail));
  }
}
