package org.somm.bench.traffic;

import org.somm.bench.generate.LinearSdp;
import org.somm.problem.ConicProgram;
import org.somm.solver.Options;
import org.somm.solver.Phase;
import org.somm.solver.Result;
import org.somm.solver.Solver;
import org.somm.solver.Status;

/**
 * Solves max-cut on the stand-ins, by ADMM and the multiplier method. At the start and after each
 * iteration it prints a name, and the bytes moved, the nanoseconds outside the stand-ins and the
 * products so far.
 */
public final class Probe {
  /** The memory of a modest device. */
  private static final long CAPACITY = 8L << 30;

  private static final int EDGES_PER_NODE = 10;

  private Probe() {}

  private static native long bytesMoved();

  private static native long nanosecondsInside();

  /** Sets the memory of the device, and relaxes a rule that earlier releases broke. */
  private static native void prepare(long bytes);

  /** Takes the stand-in for the driver, and the order. */
  public static void main(String[] arguments) {
    System.load(arguments[0]);
    prepare(CAPACITY);
    int order = Integer.parseInt(arguments[1]);
    ConicProgram problem = LinearSdp.maxCut(order, EDGES_PER_NODE * order, 1);
    print("start", 0);
    Result result =
        Solver.solve(
            problem,
            Options.builder()
                .threads(1)
                .backend(Options.BackendChoice.CUDA)
                .opening(Options.Opening.ADMM)
                .listener(
                    step ->
                        print(
                            step.phase() == Phase.ADMM ? "ADMM" : "multiplier", step.counts().cg()))
                .build());
    if (result.status() != Status.OPTIMAL) {
      throw new IllegalStateException(result.message());
    }
  }

  private static void print(String name, int products) {
    long outside = System.nanoTime() - nanosecondsInside();
    System.out.println(name + " " + bytesMoved() + " " + outside + " " + products);
  }
}
