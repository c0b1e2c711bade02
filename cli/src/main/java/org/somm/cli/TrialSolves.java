package org.somm.cli;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.somm.linalg.Packed;
import org.somm.linalg.SparseMatrix;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;
import org.somm.solver.Options;
import org.somm.solver.Result;
import org.somm.solver.Solver;
import org.somm.solver.Status;

/** Ends a self-test with a whole solve on each back end, and says whether a device pays. */
record TrialSolves(PrintStream out, Options options) {
  private static final String DEVICE = "cuda";

  /** The share of the pairs of nodes that are edges. */
  private static final double DENSITY = 0.25;

  /** Two optimal values may differ by this many tolerances, each being off by about two. */
  private static final double AGREEMENT = 10;

  /**
   * Solves Lovász's problem, and returns whether every answer is optimal and they agree.
   *
   * @param orders the order of the graph for each back end, fastest first. A device takes that of
   *     the next one instead, so that the two can be compared.
   */
  boolean run(Map<String, Integer> orders) {
    out.println();
    out.println("A whole solve, of Lovász's number of a random graph:");
    out.println("  back end   order   seconds  iterations  status      objective");
    boolean sound = true;
    boolean waiting = false;
    for (Map.Entry<String, Integer> each : orders.entrySet()) {
      if (each.getKey().equals(DEVICE)) {
        waiting = true;
        continue;
      }
      Result cpu = solve(each.getKey(), each.getValue());
      sound &= cpu.status() == Status.OPTIMAL;
      if (waiting) {
        sound &= compare(solve(DEVICE, each.getValue()), cpu);
        waiting = false;
      }
    }
    return sound;
  }

  private boolean compare(Result device, Result cpu) {
    double allowed = AGREEMENT * options.tolerance() * (1 + Math.abs(cpu.objective()));
    if (device.status() != Status.OPTIMAL
        || !(Math.abs(device.objective() - cpu.objective()) <= allowed)) {
      out.println("  cuda: FAILED: its answer differs from that of " + cpu.backend());
      return false;
    }
    out.println(
        String.format(
            Locale.ROOT,
            "  The GPU %s at this order: it takes %.2f times as long as the CPU.",
            device.seconds() < cpu.seconds() ? "pays" : "does not pay",
            device.seconds() / cpu.seconds()));
    return true;
  }

  private Result solve(String backend, int order) {
    Options.BackendChoice choice = Options.BackendChoice.valueOf(backend.toUpperCase(Locale.ROOT));
    Result result =
        Solver.solve(
            theta(order),
            options.toBuilder().backend(choice).opening(Options.Opening.ADMM).build());
    out.println(
        String.format(
            Locale.ROOT,
            "  %-8s %7d %9.2f %11d  %-11s %.9g",
            backend,
            order,
            result.seconds(),
            result.counts().opening() + result.counts().outer(),
            Argument.spelling(result.status(), '_'),
            result.objective()));
    return result;
  }

  /** Returns the problem of the least t with t·I + Σ xₑ·Eₑ ⪰ 1·1ᵀ. */
  private static ConicProgram theta(int order) {
    SplittableRandom random = new SplittableRandom(order);
    double[] offset = new double[Packed.length(order)];
    IntStream.Builder edges = IntStream.builder();
    for (int j = 0, at = 0; j < order; j++) {
      for (int i = j; i < order; i++, at++) {
        offset[at] = -Packed.weight(i, j);
        if (i > j && random.nextDouble() < DENSITY) {
          edges.add(at);
        }
      }
    }
    int[] places = edges.build().toArray();
    SparseMatrix.Builder matrix = SparseMatrix.builder(offset.length, 1 + places.length);
    IntStream.range(0, order).forEach(j -> matrix.add(Packed.index(order, j, j), 0, 1));
    IntStream.range(0, places.length).forEach(e -> matrix.add(places[e], 1 + e, 1));
    double[] cost = new double[1 + places.length];
    cost[0] = 1;
    return ConicProgram.of(
        cost, matrix.build(), offset, List.of(Constraint.of(Constraint.Kind.PSD, order, "theta")));
  }
}
