package org.somm.bench;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.somm.bench.process.Scratch;
import org.somm.bench.process.SommProcess;
import org.somm.bench.traffic.Probe;
import org.somm.bench.traffic.Trace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code bench/run traffic}: measures what a solve on a device leaves to the bus and the host. */
@Command(
    name = "traffic",
    description =
        "Trace ADMM and multiplier steps of max-cut on the stand-ins for a GPU. It needs gcc.",
    sortOptions = false,
    showDefaultValues = true)
final class TrafficCommand implements Callable<Integer> {
  /** Seconds after which a process has hung. */
  private static final double DEADLINE = 7200;

  @Spec CommandSpec spec = CommandSpec.create();

  @Option(names = "--order", paramLabel = "P", split = ",", description = "The nodes of the graph.")
  List<Integer> orders = List.of(2000);

  @Option(
      names = "--against",
      paramLabel = "SOMM",
      description = "The launcher of another checkout, which is traced too.")
  @Nullable Path against;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (orders.stream().anyMatch(order -> order < 256 || order > 10_000)) {
      throw new IOException("--order must be from 256, where a device takes over, to 10000");
    }
    PrintWriter out = spec.commandLine().getOut();
    try (Scratch scratch = new Scratch()) {
      Path driver = buildStandIns(scratch);
      Map<String, String> builds = new LinkedHashMap<>();
      builds.put("this", System.getProperty("java.class.path"));
      if (against != null) {
        run(scratch, List.of(against.toAbsolutePath().toString(), "--version"));
        Path libraries = against.toAbsolutePath().resolveSibling("cli/target/lib/*");
        builds.put("other", libraries + File.pathSeparator + builds.get("this"));
      }
      out.printf(
          "%5s %-5s %-10s %5s %8s %13s %8s %8s %8s%n",
          "order",
          "build",
          "steps of",
          "count",
          "products",
          "bytes a step",
          "÷ p²",
          "host s",
          "ms each");
      for (int order : orders) {
        for (Map.Entry<String, String> build : builds.entrySet()) {
          List<String> command =
              List.of(
                  jdk("bin/java"),
                  "-XX:+UseSerialGC",
                  "-cp",
                  build.getValue(),
                  Probe.class.getName(),
                  driver.toString(),
                  String.valueOf(order));
          Trace.of(run(scratch, command))
              .forEach(trace -> print(out, order, build.getKey(), trace));
        }
      }
    }
    return 0;
  }

  /** Returns the stand-in for the driver. Later commands find the others beside it. */
  private static Path buildStandIns(Scratch scratch) throws IOException, InterruptedException {
    Path folder = Files.createDirectory(scratch.fresh("stand-ins"));
    Path script = SommProcess.ownLauncher().resolveSibling("gpu/src/test/c/build.sh");
    run(scratch, List.of("sh", script.toString(), folder.toString(), jdk("")));
    scratch.export("LD_LIBRARY_PATH", folder.toString());
    return folder.resolve("libcuda.so.1");
  }

  private static String jdk(String file) {
    return Path.of(System.getProperty("java.home"), file).toString();
  }

  private static List<String> run(Scratch scratch, List<String> command)
      throws IOException, InterruptedException {
    Scratch.Exit exit = scratch.run(new ProcessBuilder(command), DEADLINE);
    if (exit.code() != 0) {
      throw new IOException(command.get(0) + " failed: " + exit.complaint());
    }
    return Files.readAllLines(exit.output());
  }

  private static void print(PrintWriter out, int order, String build, Trace trace) {
    out.printf(
        Locale.ROOT,
        "%5d %-5s %-10s %5d %8d %,13.0f %8.3f %8.2f %8.1f%n",
        order,
        build,
        trace.name(),
        trace.steps(),
        trace.products(),
        trace.bytes(),
        trace.bytes() / order / order,
        trace.seconds(),
        1e3 * trace.seconds() / trace.steps());
  }
}
