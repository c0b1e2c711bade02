package org.somm.problem;

import java.util.Arrays;
import java.util.Random;
import org.somm.Internal;
import org.somm.linalg.Vectors;

/** Finds out which constraints are linear, by comparing them with their linearisation. */
@Internal
public final class Linearity {

  /** A row is linear if its linearisation is this good over a random step. */
  private static final double EXACT = 1e-10;

  /** The steps to try, as shares of the variables, until one stays in the domain. */
  private static final double[] LENGTHS = {1e-2, -1e-2, 1e-4, -1e-4};

  private Linearity() {}

  /** Tells of each row of g whether it is linear around x. None is if no step is in the domain. */
  public static boolean[] of(Problem problem, double[] x) {
    Evaluation at = problem.evaluate(x);
    double[] g = at.constraints();
    Random random = new Random(1);
    double[] direction = new double[x.length];
    Arrays.setAll(direction, j -> (1 + Math.abs(x[j])) * (1 + random.nextDouble()));
    double[] slope = new double[g.length];
    at.jacobian().apply(direction, slope);
    boolean[] linear = new boolean[g.length];
    for (double length : LENGTHS) {
      double[] there;
      try {
        there = problem.evaluate(Vectors.plus(x, length, direction)).constraints();
      } catch (EvaluationException outsideDomain) {
        continue;
      }
      for (int i = 0; i < g.length; i++) {
        double change = length * slope[i];
        linear[i] =
            Math.abs(there[i] - g[i] - change)
                <= EXACT * Math.abs(change) + 8 * Math.ulp(1 + Math.abs(g[i]));
      }
      break;
    }
    return linear;
  }
}
