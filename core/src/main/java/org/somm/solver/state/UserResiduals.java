package org.somm.solver.state;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Packed;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Membership;
import org.somm.problem.Problem;
import org.somm.problem.Solution;
import org.somm.solver.Residuals;

/** Recomputes the residuals of a point from the user's own problem, in the user's units. */
final class UserResiduals {
  private static final double EPSILON = Math.ulp(1.0);

  /**
   * The DIMACS errors divide by the largest constant, so one bound of 1e9 would excuse any
   * violation of the other constraints. This share of a violation on its own scale therefore counts
   * too.
   */
  private static final double OWN_SCALE = 1e-3;

  /** What was measured, and how far the slack and the multipliers are outside their cones. */
  record Verified(Measured measured, double slackOutside, double multipliersOutside) {}

  /** By how much a constraint is violated, in the user's units. */
  record Violation(String name, double amount) {}

  private final Problem problem;
  private final Membership cones;
  private final double tolerance;
  private final int[] offsets;
  private final @Nullable ConicProgram linear;
  private final double offsetScale;

  UserResiduals(Problem problem, Membership cones, double tolerance) {
    this.problem = problem;
    this.cones = cones;
    this.tolerance = tolerance;
    offsets = Constraint.offsets(problem.constraints());
    linear = problem instanceof ConicProgram program && program.isLinear() ? program : null;
    offsetScale = linear == null ? 1 : 1 + largestEntry(problem.constraints(), linear.offset());
  }

  /** Measures a point whose slack and multipliers are taken to lie in their cones. */
  Measured estimate(Solution point, boolean withRounding) {
    return measure(point, withRounding ? new BitSet() : null, false).measured;
  }

  /**
   * Measures a point and assumes nothing.
   *
   * @param inside the rows whose slack is g itself, and strictly inside its cone
   */
  Verified verify(Solution point, BitSet inside) {
    return measure(Membership.sampled(problem.constraints(), point), inside, true);
  }

  private Verified measure(Solution point, @Nullable BitSet inside, boolean thorough) {
    Evaluation at = problem.evaluate(point.x());
    double dualScale = 1 + Vectors.maxAbs(at.gradient());
    double dual = Vectors.norm(Lagrangian.gradient(at, point.multipliers()));
    double distance = Vectors.distance(at.constraints(), point.slack());
    double primal = linear == null ? relativeViolation(at, point) : distance / offsetScale;
    double gap = Math.abs(Vectors.dot(point.slack(), point.multipliers()));
    double gapScale = 1 + Math.abs(at.objective());
    if (linear == null) {
      gap = Math.max(gap, Math.abs(Vectors.dot(at.constraints(), point.multipliers())));
    } else {
      double primalValue = Vectors.dot(linear.cost(), point.x());
      double dualValue = -Vectors.dot(linear.offset(), point.multipliers());
      gap = Math.max(gap, Math.abs(primalValue - dualValue));
      gapScale = 1 + Math.abs(primalValue) + Math.abs(dualValue);
      if (inside != null) {
        Residuals rounding = rounding(linear, point, inside);
        primal =
            Math.max(
                primal + rounding.primal() / offsetScale, OWN_SCALE * relativeViolation(at, point));
        dual += rounding.dual();
        gap += rounding.gap();
      }
    }
    double slackOutside = 0;
    double multipliersOutside = 0;
    if (thorough && inside != null && Double.isFinite(primal + dual + gap)) {
      double[] doubtful = inside.isEmpty() ? point.slack() : point.slack().clone();
      inside.stream().forEach(i -> doubtful[i] = 0);
      double slackScale = linear == null ? 1 + Vectors.maxAbs(point.slack()) : offsetScale;
      slackOutside = cones.violation(doubtful, false, tolerance * slackScale);
      multipliersOutside = cones.violation(point.multipliers(), true, tolerance * dualScale);
      primal = Math.max(primal, slackOutside / slackScale);
      dual = Math.max(dual, multipliersOutside);
    }
    Residuals residuals = new Residuals(primal, dual / dualScale, gap / gapScale);
    return new Verified(
        new Measured(point, at.objective(), residuals, residuals, null, distance, thorough),
        slackOutside,
        multipliersOutside);
  }

  /**
   * Returns how far another program's recomputation may differ from ours, by rounding alone. With
   * huge variables that can exceed the tolerance, and then the point is not called optimal.
   */
  private static Residuals rounding(ConicProgram program, Solution point, BitSet inside) {
    SparseMatrix matrix = program.matrix();
    double[] x = point.x();
    double[] y = point.multipliers();
    double primal = 0;
    double dual = 0;
    double gap = 0;
    for (int j = 0; j < x.length; j++) {
      for (int k = matrix.starts()[j]; k < matrix.starts()[j + 1]; k++) {
        primal += inside.get(matrix.indices()[k]) ? 0 : square(matrix.values()[k] * x[j]);
        dual += square(matrix.values()[k] * y[matrix.indices()[k]]);
      }
      gap += square(program.cost()[j] * x[j]);
    }
    for (int i = 0; i < y.length; i++) {
      primal += inside.get(i) ? 0 : square(point.slack()[i]);
      gap += square(y[i] * point.slack()[i]) + square(y[i] * program.offset()[i]);
    }
    return new Residuals(
        EPSILON * Math.sqrt(primal), EPSILON * Math.sqrt(dual), EPSILON * Math.sqrt(gap));
  }

  /**
   * Returns the worst ‖g − s‖ of a cone or of a scalar row, each relative to the constant term g −
   * J·x of its own linearisation. A large constraint thus cannot hide the violation of a small one.
   */
  private double relativeViolation(Evaluation at, Solution point) {
    double[] g = at.constraints();
    double[] linearPart = new double[g.length];
    at.jacobian().apply(point.x(), linearPart);
    double worst = 0;
    for (int b = 0; b + 1 < offsets.length; b++) {
      Constraint.Kind kind = problem.constraints().get(b).kind();
      int width = kind.isScalar() ? 1 : offsets[b + 1] - offsets[b];
      for (int from = offsets[b]; from < offsets[b + 1]; from += width) {
        double error = 0;
        double constant = 0;
        for (int i = from; i < from + width; i++) {
          error += square(g[i] - point.slack()[i]);
          constant = Math.max(constant, Math.abs(g[i] - linearPart[i]));
        }
        worst = Math.max(worst, Math.sqrt(error) / (1 + constant));
      }
    }
    return worst;
  }

  /** Returns the cone or the scalar row that g(x) is furthest from satisfying. */
  Violation worstViolation(double[] x) {
    double[] g = problem.evaluate(x).constraints();
    Violation worst = new Violation("", 0);
    for (int b = 0; b + 1 < offsets.length; b++) {
      Constraint block = problem.constraints().get(b);
      if (block.kind().isScalar()) {
        for (int i = offsets[b]; i < offsets[b + 1]; i++) {
          double amount = block.kind() == Constraint.Kind.ZERO ? Math.abs(g[i]) : -g[i];
          worst =
              amount > worst.amount ? new Violation(block.describe(i - offsets[b]), amount) : worst;
        }
      } else {
        double amount = cones.violation(b, g, false, tolerance * offsetScale);
        worst = amount > worst.amount ? new Violation(block.name(), amount) : worst;
      }
    }
    return worst;
  }

  /** Returns the largest entry of a stacked vector, with PSD blocks read as matrices. */
  static double largestEntry(List<Constraint> constraints, double[] stacked) {
    int[] offsets = Constraint.offsets(constraints);
    double[] largest = {0};
    for (int b = 0; b + 1 < offsets.length; b++) {
      int offset = offsets[b];
      constraints
          .get(b)
          .forEachEntry(
              (k, i, j) ->
                  largest[0] =
                      Math.max(largest[0], Math.abs(stacked[offset + k]) / Packed.weight(i, j)));
    }
    return largest[0];
  }

  /**
   * Returns what the violation of a cone by the slack, or else by the multipliers, is divided by.
   */
  double scale(boolean dual) {
    return dual && linear != null ? 1 + Vectors.maxAbs(linear.cost()) : offsetScale;
  }

  private static double square(double value) {
    return value * value;
  }
}
