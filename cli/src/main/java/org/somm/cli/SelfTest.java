package org.somm.cli;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.somm.linalg.Vectors;
import org.somm.linalg.contract.BackendContract;
import org.somm.linalg.contract.Check;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backend.Op;
import org.somm.linalg.dense.Matrix;

/**
 * Runs the contract's checks on a back end, times it, and checks it again at the last order timed.
 *
 * @param patience the table ends with the first order at which an operation takes this many seconds
 */
record SelfTest(PrintStream out, List<Check> checks, double patience) {
  /** The next order would take eight times as long. */
  static final double PATIENCE = 0.4;

  private static final int FIRST_ORDER = 128;
  private static final int LAST_ORDER = 4096;

  /** The heap must hold this many matrices of an order, for its checks and their workspace. */
  private static final int MATRICES = 14;

  /** The first run pays for loading and compiling. */
  private static final int RUNS = 2;

  /**
   * Returns the last order of the table if all checks passed. Wrong arithmetic is not worth timing.
   */
  OptionalInt run(Backend backend) {
    out.println();
    if (!passes(backend, checks, "")) {
      return OptionalInt.empty();
    }
    int order = printTimes(backend);
    return passes(backend, BackendContract.checksAt(order), " at order " + order)
        ? OptionalInt.of(order)
        : OptionalInt.empty();
  }

  private boolean passes(Backend backend, List<Check> some, String where) {
    int passed = 0;
    for (Check check : some) {
      Optional<String> failure = check.failure(backend);
      if (failure.isPresent()) {
        out.println(backend.name() + ": FAILED " + check.name() + ": " + failure.get());
      } else {
        passed++;
      }
    }
    out.println(
        backend.name() + ": " + passed + " of " + some.size() + " checks" + where + " passed");
    return passed == some.size();
  }

  /** Returns the last order. */
  private int printTimes(Backend backend) {
    out.println("  order     product    Cholesky       eigen   (ms, with any transfers)");
    for (int order = FIRST_ORDER; ; order *= 2) {
      double[] times = times(backend, order);
      out.println(
          String.format(
              Locale.ROOT,
              "%7d %11.2f %11.2f %11.2f",
              order,
              1e3 * times[0],
              1e3 * times[1],
              1e3 * times[2]));
      long next = 2L * order;
      if (next > LAST_ORDER
          || Vectors.maxAbs(times) > patience
          || MATRICES * Double.BYTES * next * next > Runtime.getRuntime().maxMemory()) {
        return order;
      }
    }
  }

  /** Each time covers the way from the host's arrays back to them. */
  private static double[] times(Backend backend, int order) {
    double[] sample = new SplittableRandom(order).doubles((long) order * order, -1, 1).toArray();
    for (int j = 0; j < order; j++) {
      // A dominant diagonal makes the matrix positive definite.
      sample[j * order + j] += order;
    }
    Matrix a = backend.matrix(order, order);
    Matrix b = backend.matrix(order, order);
    Matrix c = backend.matrix(order, order);
    List<Supplier<Matrix>> operations =
        List.of(
            () -> {
              backend.multiply(1, a, Op.PLAIN, b, Op.PLAIN, 0, c);
              return c;
            },
            () -> {
              backend.cholesky(a);
              return a;
            },
            () -> {
              backend.eigen(a, new double[order]);
              return a;
            });
    double[] best = Vectors.filled(operations.size(), Double.POSITIVE_INFINITY);
    for (int i = 0; i < best.length; i++) {
      for (int run = 0; run < RUNS; run++) {
        Vectors.copy(sample, a.overwrite());
        Vectors.copy(sample, b.overwrite());
        long began = System.nanoTime();
        operations.get(i).get().read();
        best[i] = Math.min(best[i], 1e-9 * (System.nanoTime() - began));
      }
    }
    return best;
  }
}
