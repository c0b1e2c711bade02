package org.somm.solver.course;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Vector;
import org.somm.problem.ConicProgram;
import org.somm.solver.Status;
import org.somm.solver.state.Halt;
import org.somm.solver.state.Iterate;
import org.somm.solver.state.ResidentProgram;

/**
 * Looks for a certificate in the iterates of any method, which diverge along one if there is one.
 *
 * <p>It looks in the equilibrated problem, where an error ε proves that every solution is 1/ε times
 * larger than the data. A candidate must then pass the check on the user's data too.
 */
final class CertificateWatch {
  /**
   * A certificate this good ends the solve. One that only meets the tolerance is kept for the end,
   * in case the problem has a solution after all, a very large one.
   */
  private static final double CONVINCING = 1e-12;

  private final ResidentProgram scaled;
  private final ConicProgram original;
  private final UnaryOperator<Certificate> toUser;
  private final Backend backend;
  private @Nullable Certificate best;
  private double bestError = Certificate.TOLERANCE;

  CertificateWatch(
      ResidentProgram scaled,
      ConicProgram original,
      UnaryOperator<Certificate> toUser,
      Backend backend) {
    this.scaled = scaled;
    this.original = original;
    this.toUser = toUser;
    this.backend = backend;
  }

  /** Returns the best checked certificate so far, in the user's terms. */
  @Nullable Certificate best() {
    return best;
  }

  /** Examines an iterate of the scaled problem, and halts the solve if it is a proof. */
  void examine(Iterate point) {
    Vector y = point.multipliers();
    double dualValue = -scaled.offset().dot(y);
    if (dualValue > 0) {
      offer(
          () -> new Certificate(true, y.read(), "no point satisfies the constraints"),
          Vectors.norm(y.innerProducts(scaled.matrix())) / dualValue);
    }
    double descent = -Vectors.dot(scaled.data().cost(), point.x());
    if (descent > 1) {
      Vector moved = point.slack().zeros().setProduct(scaled.matrix(), point.x());
      double[] bent = new double[point.x().length];
      scaled.data().quadratic().apply(point.x(), bent);
      offer(
          () ->
              new Certificate(false, point.x(), "the objective improves without bound along a ray"),
          Math.max(moved.add(-1, point.slack()).norm(), Vectors.norm(bent)) / descent);
    }
  }

  private void offer(Supplier<Certificate> candidate, double error) {
    if (!(error < bestError)) {
      return;
    }
    Certificate mapped = toUser.apply(candidate.get());
    Certificate checked =
        Certificate.normalised(original, mapped.infeasible(), mapped.vector(), mapped.reason());
    if (checked != null && checked.holds(original, backend)) {
      best = checked;
      bestError = error;
      if (error <= CONVINCING) {
        throw new Halt(Status.INACCURATE, "a certificate was found");
      }
    }
  }
}
