package org.somm.solver.state;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Vector;
import org.somm.problem.ConicProgram;
import org.somm.problem.Evaluation;
import org.somm.problem.Solution;
import org.somm.solver.Residuals;
import org.somm.solver.scaling.Scaling;

/**
 * Computes the residuals of an iterate on the back end, so that it need not leave a device to be
 * logged. They are those of the program before scaling. For a linear program that presolve has left
 * alone, they equal the {@link UserResiduals}. They never decide that a point is optimal.
 */
public final class Estimator {
  private final ConicProgram plain;
  private final Scaling scaling;
  private final boolean swapped;
  private final Backend backend;
  private @Nullable Units units;

  /** What the first estimate sets up: the factors of the rows, their inverses, and a workspace. */
  private record Units(Vector rows, Vector inverses, Vector work, double offsetScale) {}

  /**
   * Prepares for the iterates of a program under a scaling.
   *
   * @param swapped whether that program is the dual of the user's
   */
  public Estimator(ConicProgram plain, Scaling scaling, boolean swapped, Backend backend) {
    this.plain = plain;
    this.scaling = scaling;
    this.swapped = swapped;
    this.backend = backend;
  }

  private Units units(Vector like) {
    if (units == null) {
      units =
          new Units(
              Vector.of(backend, scaling.rows()),
              Vector.of(backend, Arrays.stream(scaling.rows()).map(row -> 1 / row).toArray()),
              like.zeros(),
              1 + UserResiduals.largestEntry(plain.constraints(), plain.offset()));
    }
    return units;
  }

  Estimate of(ResidentProgram scaled, Iterate point, Supplier<Solution> inUserUnits) {
    Vector y = point.multipliers();
    Units known = units(y);
    double[] x = scaling.userVariables(point.x());
    Evaluation at = plain.evaluateLazily(x);
    double unit = 1 / scaling.objective();

    double[] pull = y.innerProducts(scaled.matrix());
    Arrays.setAll(pull, j -> at.gradient()[j] - unit * pull[j] / scaling.columns()[j]);
    double dual = Vectors.norm(pull) / (1 + Vectors.maxAbs(at.gradient()));

    Vector g = scaled.constraints(point.x(), known.work);
    double gap = unit * Math.abs(point.slack().dot(y));
    if (plain.isLinear()) {
      double value = Vectors.dot(plain.cost(), x);
      double bound = -unit * scaled.offset().dot(y);
      gap = Math.max(gap, Math.abs(value - bound)) / (1 + Math.abs(value) + Math.abs(bound));
    } else {
      gap = Math.max(gap, unit * Math.abs(g.dot(y))) / (1 + Math.abs(at.objective()));
    }
    double primal =
        g.add(-1, point.slack()).multiplyEntries(known.inverses).norm() / known.offsetScale;
    double largest = unit * known.work.copy(y).multiplyEntries(known.rows).maxAbs();
    return new Estimate(
        inUserUnits,
        swapped ? -at.objective() : at.objective(),
        swapped ? new Residuals(dual, primal, gap) : new Residuals(primal, dual, gap),
        Vectors.maxAbs(x),
        largest);
  }
}
